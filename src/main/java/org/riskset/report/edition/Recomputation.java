package org.riskset.report.edition;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.log.store.Head;

/**
 * The result of checking that the log still gives an edition's numbers. It says where they differ,
 * and never reveals their values.
 */
public record Recomputation(long position, Digest hash, List<Message> problems) {
  /** The relative difference allowed for the arithmetic of another machine or version. */
  private static final double TOLERANCE = 1e-8;

  public boolean ok() {
    return problems.isEmpty();
  }

  public static Recomputation of(
      Edition edition, Head head, List<Edition.Part> again, boolean erasedSince) {
    List<Message> problems = new ArrayList<>();
    if (!head.hash().equals(edition.head().hash())) {
      problems.add(
          Message.of("The log no longer has this edition's hash at position %s.", head.position()));
    }
    for (int index = 0; index < again.size(); index++) {
      Answer stored = edition.parts().get(index).answer();
      Answer fresh = again.get(index).answer();
      if (stored != null && fresh == null) {
        problems.add(
            Message.of(
                "%s: %s",
                Message.of("Section %s", index + 1), requireNonNull(again.get(index).problem())));
      } else if (stored != null && fresh != null) {
        int section = index + 1;
        difference(stored.fields(), fresh.fields(), "")
            .ifPresent(
                where ->
                    problems.add(Message.of("Section %s differs, first at %s.", section, where)));
      }
    }
    if (!problems.isEmpty() && edition.revision() < Edition.REVISION) {
      problems.add(
          Message.of(
              "Methods have been corrected since this edition was issued, which may be the cause. It keeps its numbers."));
    }
    if (!problems.isEmpty() && erasedSince) {
      problems.add(
          Message.of(
              "A patient has been erased since, with their birth date, which changes results on the age scale."));
    }
    return new Recomputation(head.position(), head.hash(), problems);
  }

  /**
   * Returns the path of the first difference. Ignores added fields and iteration counts, which a
   * later version may change, and whether a period was complete, which changes when its last day
   * ends.
   */
  static Optional<String> difference(JsonNode stored, JsonNode fresh, String path) {
    if (stored.isObject()) {
      return stored
          .propertyStream()
          .filter(field -> !Set.of("iterations", "complete").contains(field.getKey()))
          .flatMap(
              field ->
                  difference(
                      field.getValue(), fresh.path(field.getKey()), path + "/" + field.getKey())
                      .stream())
          .findFirst();
    }
    if (stored.isArray() && stored.size() == fresh.size()) {
      return IntStream.range(0, stored.size())
          .boxed()
          .flatMap(i -> difference(stored.get(i), fresh.path(i), path + "/" + i).stream())
          .findFirst();
    }
    boolean same =
        (stored.isNumber() && fresh.isNumber())
            ? agree(stored.doubleValue(), fresh.doubleValue())
            : stored.equals(fresh);
    return same ? Optional.empty() : Optional.of(path);
  }

  public static boolean agree(double stored, double fresh) {
    return Math.abs(stored - fresh) <= TOLERANCE * Math.max(Math.abs(stored), 1e-4);
  }
}
