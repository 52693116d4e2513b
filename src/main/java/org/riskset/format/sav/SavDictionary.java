package org.riskset.format.sav;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.DictionarySize;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.ValueLabels;

/** Reads the records between a system file's header and its cases. */
final class SavDictionary {
  private static final int VARIABLE = 2;
  private static final int VALUE_LABELS = 3;
  private static final int LABELLED_VARIABLES = 4;
  private static final int DOCUMENT = 6;
  private static final int EXTENSION = 7;
  private static final int END = 999;
  private static final int DOCUMENT_LINE = 80;

  private final BinaryInput in;
  private final DictionarySize size = new DictionarySize();
  private final SavExtensions extensions;

  /** The variables and their further segments. */
  private final List<SavVariable> records = new ArrayList<>();

  private final Map<Integer, SavVariable> bySlot = new HashMap<>();
  private int slots;
  private int continuationsDue;

  private SavDictionary(BinaryInput in) {
    this.in = in;
    extensions = new SavExtensions(in, size);
  }

  static Contents read(Path file) throws IOException {
    try (BinaryInput in = new BinaryInput(file, SavHeader.order(file))) {
      return new SavDictionary(in).contents(SavHeader.read(in));
    }
  }

  private Contents contents(SavHeader header) throws IOException {
    for (int type = in.int32(); type != END; type = in.int32()) {
      switch (type) {
        case VARIABLE -> readVariable();
        case VALUE_LABELS -> readValueLabels();
        case DOCUMENT -> in.skip((long) DOCUMENT_LINE * in.int32());
        case EXTENSION -> extensions.locate();
        default -> throw new IOException("A record is of an unknown type");
      }
    }
    require(continuationsDue == 0, "A string lacks slots");
    in.skip(Integer.BYTES);
    long data = in.position();
    List<SavVariable> variables = extensions.applyTo(records);
    DictionarySize.checkVariables(variables.size());
    SavCases.Layout layout =
        new SavCases.Layout(header, variables, slots, data, extensions.systemMissing());
    return new Contents(
        RawText.EMPTY,
        variables.stream().map(SavVariable::declared).toList(),
        extensions.charset(),
        IntStream.range(0, variables.size())
            .filter(index -> variables.get(index).firstSlot + 1 == header.weightSlot())
            .findFirst()
            .orElse(-1),
        in.order(),
        input -> new SavCases(input, layout));
  }

  private void readVariable() throws IOException {
    SavVariable variable = new SavVariable(in, slots++);
    boolean continues = variable.width == SavVariable.CONTINUATION;
    require(continues == (continuationsDue > 0), "A string has the wrong number of slots");
    continuationsDue = continues ? continuationsDue - 1 : variable.slots() - 1;
    if (!continues) {
      size.addEntry(variable.label.bytes().length() + variable.slots() * SavVariable.SLOT);
      records.add(variable);
      bySlot.put(variable.firstSlot, variable);
    }
  }

  /** Reads a set of labels, and the record after it that lists their variables. */
  private void readValueLabels() throws IOException {
    ValueLabels labels = new ValueLabels(size);
    for (int left = in.int32(); left > 0; left--) {
      byte[] code = in.bytes(SavVariable.SLOT);
      int length = in.unsignedByte();
      labels.add(
          ByteBuffer.wrap(code).order(in.order()).getDouble(), RawText.of(code), in.text(length));
      in.skip(Math.floorMod(-1 - length, SavVariable.SLOT));
    }
    require(in.int32() == LABELLED_VARIABLES, "Value labels have no variables");
    for (int left = in.int32(); left > 0; left--) {
      SavVariable variable = bySlot.get(in.int32() - 1);
      if (variable == null) {
        throw new IOException("Value labels belong to no variable");
      }
      size.addEntry(0);
      variable.valueLabels.add(labels);
    }
  }
}
