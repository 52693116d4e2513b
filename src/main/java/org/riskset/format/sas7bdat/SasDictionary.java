package org.riskset.format.sas7bdat;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.DictionarySize;
import org.riskset.format.dataset.MissingCodes;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.Variable;
import org.riskset.format.dataset.display.SasFormats;

/**
 * Reads the subheaders that describe the columns. They come before the rows, but for the text of
 * names, labels and formats that were changed later, which may be on the last page.
 */
final class SasDictionary {
  private static final int ROW_SIZE = 0xF7F7F7F7;
  private static final int COLUMN_COUNT = 0xF6F6F6F6;
  private static final int NAMES = -1;
  private static final int TEXT = -3;
  private static final int ATTRIBUTES = -4;
  private static final int FORMAT_AND_LABEL = -1026;

  /** The bits of a double that are not its fraction, less the fraction's implied first bit. */
  private static final int SIGN_AND_EXPONENT = 11;

  /** A piece of one of the text subheaders. */
  private record TextReference(int block, int offset, int length) {}

  private record Look(TextReference format, int formatWidth, TextReference label) {}

  private final BinaryInput in;
  private final SasHeader header;
  private final int word;
  private final DictionarySize size = new DictionarySize();
  private final List<ByteBuffer> texts = new ArrayList<>();
  private final List<TextReference> names = new ArrayList<>();
  private final List<SasCases.Field> fields = new ArrayList<>();
  private final List<Look> looks = new ArrayList<>();
  private long columns = Long.MAX_VALUE;
  private int textsNeeded = 1;
  private long rowLength;
  private long rows;
  private long deletedRows;

  /** The place of the last subheader before the rows. */
  private SasCases.Place last = new SasCases.Place(0, 0);

  SasDictionary(BinaryInput in, SasHeader header) {
    this.in = in;
    this.header = header;
    word = header.word();
  }

  Contents read() throws IOException {
    for (long index = 0; !hasColumns() || texts.size() < textsNeeded; index++) {
      readPage(index);
    }
    require(
        rowLength > 0 && rowLength <= header.pageLength() && rows >= 0, "A size is out of range");
    List<Variable> variables = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      variables.add(variable(column));
    }
    SasCases.Layout layout =
        new SasCases.Layout(
            header, List.copyOf(fields), (int) rowLength, rows, deletedRows, compression(), last);
    return new Contents(
        RawText.EMPTY,
        variables,
        header.charset(),
        -1,
        header.order(),
        input -> new SasCases(input, layout));
  }

  private boolean hasColumns() {
    return looks.size() >= columns && names.size() >= columns && fields.size() >= columns;
  }

  private void readPage(long index) throws IOException {
    SasPage page = new SasPage(in, header, index);
    List<SasPage.Pointer> pointers = page.pointers();
    for (int place = 0; place < pointers.size(); place++) {
      SasPage.Pointer pointer = pointers.get(place);
      boolean mayBeRow = hasColumns() && !page.amends() && pointer.length() == rowLength;
      if (pointer.state() != SasPage.Pointer.PLAIN || pointer.length() < word || mayBeRow) {
        continue;
      }
      size.addEntry((int) Math.min(pointer.length(), header.pageLength()));
      ByteBuffer subheader =
          ByteBuffer.wrap(page.bytes(pointer.offset(), pointer.length())).order(in.order());
      if (!hasColumns()) {
        last = new SasCases.Place(index, place);
        readSubheader(subheader);
      } else if (signature(subheader) == TEXT) {
        readSubheader(subheader);
      }
    }
  }

  /**
   * In a big-endian file with words of 8 bytes, only two of the signatures are in the first half.
   */
  private int signature(ByteBuffer subheader) {
    int first = subheader.getInt(0);
    return in.order().equals(ByteOrder.BIG_ENDIAN) && first != ROW_SIZE && first != COLUMN_COUNT
        ? subheader.getInt(word - Integer.BYTES)
        : first;
  }

  private void readSubheader(ByteBuffer subheader) throws IOException {
    switch (signature(subheader)) {
      case ROW_SIZE -> {
        rowLength = word(subheader, 5 * word);
        rows = word(subheader, 6 * word);
        // Descriptions of the format differ on which of these two counts the deleted rows.
        deletedRows = Math.max(word(subheader, 7 * word), word(subheader, 8 * word));
      }
      case COLUMN_COUNT -> {
        columns = word(subheader, word);
        DictionarySize.checkVariables(columns);
      }
      case TEXT -> texts.add(subheader);
      case NAMES -> {
        for (int at = word + 8; at + 8 <= endOfList(subheader); at += 8) {
          names.add(reference(subheader, at));
          DictionarySize.checkVariables(names.size());
        }
      }
      case ATTRIBUTES -> {
        for (int at = word + 8; at + word + 8 <= endOfList(subheader); at += word + 8) {
          fields.add(
              new SasCases.Field(
                  word(subheader, at),
                  subheader.getInt(at + word),
                  subheader.get(at + word + 6) == 1));
          DictionarySize.checkVariables(fields.size());
        }
      }
      case FORMAT_AND_LABEL ->
          looks.add(
              new Look(
                  reference(subheader, 3 * word + 22),
                  subheader.getShort(3 * word),
                  reference(subheader, 3 * word + 28)));
      default -> {}
    }
  }

  private int endOfList(ByteBuffer subheader) {
    return subheader.limit() - word - 4;
  }

  private long word(ByteBuffer subheader, int at) throws IOException {
    require(at + word <= subheader.limit(), "A subheader is too short");
    return word == Long.BYTES ? subheader.getLong(at) : subheader.getInt(at);
  }

  private TextReference reference(ByteBuffer subheader, int at) throws IOException {
    require(at + 6 <= subheader.limit(), "A subheader is too short");
    TextReference text =
        new TextReference(
            subheader.getChar(at), subheader.getChar(at + 2), subheader.getChar(at + 4));
    textsNeeded = Math.max(textsNeeded, text.length() == 0 ? 0 : text.block() + 1);
    return text;
  }

  private RawText text(TextReference text) throws IOException {
    if (text.length() == 0) {
      return RawText.EMPTY;
    }
    ByteBuffer block = texts.get(text.block());
    require(word + text.offset() + text.length() <= block.limit(), "A text lies outside its block");
    byte[] bytes = new byte[text.length()];
    block.get(word + text.offset(), bytes);
    return size.counted(RawText.of(bytes));
  }

  private Variable variable(int column) throws IOException {
    SasCases.Field field = fields.get(column);
    require(
        field.offset() >= 0 && field.width() >= 0 && field.width() <= rowLength - field.offset(),
        "A column lies outside the row");
    require(
        !field.numeric() || (field.width() >= 3 && field.width() <= Double.BYTES),
        "A number has no such width");
    size.addEntry(field.width());
    Look look = looks.get(column);
    return new Variable(
        text(names.get(column)),
        text(look.label()),
        field.numeric() ? Byte.SIZE * field.width() - SIGN_AND_EXPONENT : Variable.TEXT,
        SasFormats.display(text(look.format()).bytes(), look.formatWidth()),
        MissingCodes.NONE,
        List.of());
  }

  /** The method's name is among the first words of the first text. */
  private RowCompression compression() {
    ByteBuffer first = texts.get(0);
    String start = ISO_8859_1.decode(first.slice(0, Math.min(first.limit(), 64))).toString();
    return start.contains("SASYZCR2")
        ? RowCompression.BINARY
        : start.contains("SASYZCRL") ? RowCompression.CHAR : RowCompression.NONE;
  }
}
