package org.riskset.format.dataset;

import java.util.ArrayList;
import java.util.List;

/** A set of value labels. Many variables may share one, so it is compared by identity. */
public final class ValueLabels {
  /** A numeric variable's code is {@code number}, and a string variable's is {@code text}. */
  record Entry(double number, RawText text, RawText label) {}

  private final List<Entry> entries = new ArrayList<>();
  private final DictionarySize size;

  public ValueLabels(DictionarySize size) {
    this.size = size;
  }

  /** Adds a label whose code is given both as a number and as text. */
  public void add(double number, RawText text, RawText label) {
    size.addEntry(text.bytes().length() + label.bytes().length());
    entries.add(new Entry(number, text, label));
  }

  List<Entry> entries() {
    return entries;
  }
}
