package org.riskset.notice;

import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.language.Language;

/** A kind of thing that notices announce. It words each notice when that is sent. */
public interface Topic {
  /**
   * What a notice says. It must hold no patient data.
   *
   * @param secret the cohort's secret, from which the Message-ID derives
   * @param path the page that it links to
   */
  record Wording(Digest secret, Language language, Message title, Message text, String path) {}

  /** The name under which its notices are stored. */
  String name();

  /** Words the notice of a number of a subject, or returns empty if the subject is deleted. */
  Optional<Wording> wording(int subject, int number);
}
