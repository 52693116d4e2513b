package org.riskset.source;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;

/** A place from which a feed fetches files. Only the operator knows its address and its secret. */
public interface Source {
  /** The protocols. */
  enum Kind {
    FOLDER,
    REDCAP,
    FHIR
  }

  /**
   * One file to import.
   *
   * @param key tells a folder's file from the others and from its own later versions. It is null
   *     for an export, which is fetched at every run.
   * @param file valid only until {@link Run#receive} returns
   * @param notes what the source left out, or warned of
   */
  record Delivery(@Nullable String key, String name, Path file, List<Message> notes) {}

  /** The run of a feed that is fetching. */
  interface Run {
    /** An empty folder that only this process can read. It is deleted after the run. */
    Path scratchFolder();

    /** The FHIR resource types that the feed's mapping reads. */
    Set<String> resourceTypes();

    /** Whether an earlier run has dealt with the file that has this key. */
    boolean hasReceived(String key);

    /** Imports a file. A file that is refused does not stop the next one. */
    void receive(Delivery delivery);

    /** Adds to the run's report something that concerns no delivered file. */
    void note(Message note);
  }

  /** The name under which the operator declared it. */
  String name();

  Kind kind();

  /**
   * Passes each waiting file to the run, the oldest first. It stops when its thread is interrupted.
   *
   * @throws org.riskset.base.Refusal if the source fails. The message names the cause, and has no
   *     secret.
   */
  void fetch(Run run);
}
