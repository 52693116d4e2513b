package org.riskset.report.layout;

import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.report.document.Document;

/** Numbers a document's figures and tables, in the order in which they are laid out. */
final class Numbering {
  private final Language language;
  private int figures;
  private int tables;

  Numbering(Language language) {
    this.language = language;
  }

  Document.Caption figure(String text) {
    return new Document.Caption(language.say(Message.of("Figure")), ++figures, text, false);
  }

  Document.Caption table(String text) {
    return new Document.Caption(language.say(Message.of("Table")), ++tables, text, false);
  }
}
