package org.riskset.format.sas7bdat;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.sas7bdat.SasPage.Pointer;

/** Goes through the pages for their rows, in the order in which SAS numbers them. */
final class SasRows {
  /** What a step found. A deleted row keeps its number. */
  enum Found {
    ROW,
    DELETED_ROW,
    NOTHING
  }

  private final BinaryInput in;
  private final SasCases.Layout layout;
  private final byte[] row;
  private long pageIndex;
  private SasPage page;
  private Iterator<Pointer> pointers;
  private byte[] deletedFlags;
  private int rowOnPage;

  /** Each row is put in {@code row}. */
  SasRows(BinaryInput in, SasCases.Layout layout, byte[] row) throws IOException {
    this.in = in;
    this.layout = layout;
    this.row = row;
    pageIndex = layout.endOfDictionary().page();
    page = new SasPage(in, layout.header(), pageIndex);
    List<Pointer> all = page.pointers();
    pointers = all.subList(layout.endOfDictionary().pointer() + 1, all.size()).iterator();
    deletedFlags = page.deletedFlags(row.length);
  }

  Found next() throws IOException {
    do {
      while (pointers.hasNext()) {
        Found found = follow(pointers.next());
        if (found != Found.NOTHING) {
          return found;
        }
      }
      if (rowOnPage < page.rows()) {
        return readPlain(rowOnPage++);
      }
    } while (turnPage());
    return Found.NOTHING;
  }

  private boolean turnPage() throws IOException {
    if (pageIndex + 1 == layout.header().pages()) {
      return false;
    }
    page = new SasPage(in, layout.header(), ++pageIndex);
    pointers = page.pointers().iterator();
    deletedFlags = page.deletedFlags(row.length);
    rowOnPage = 0;
    return true;
  }

  private Found readPlain(int index) throws IOException {
    if ((deletedFlags[index / Byte.SIZE] & (0x80 >> (index % Byte.SIZE))) != 0) {
      return Found.DELETED_ROW;
    }
    byte[] stored = page.bytes(page.firstRowOffset() + (long) index * row.length, row.length);
    System.arraycopy(stored, 0, row, 0, row.length);
    return Found.ROW;
  }

  private Found follow(Pointer pointer) throws IOException {
    return switch (pointer.state()) {
      // A row that compression would not shorten is stored as it is.
      case Pointer.PLAIN ->
          layout.compression() != RowCompression.NONE
                  && pointer.variable()
                  && pointer.length() == row.length
                  && !page.amends()
              ? read(page, pointer)
              : Found.NOTHING;
      case Pointer.COMPRESSED -> pointer.length() == 0 ? Found.NOTHING : read(page, pointer);
      case Pointer.DELETED -> Found.DELETED_ROW;
      case Pointer.FORWARDED -> {
        SasPage other = new SasPage(in, layout.header(), pointer.offset() - 1);
        Pointer moved = other.pointer(pointer.length() - 1);
        require(
            moved.state() == Pointer.MOVED_PLAIN || moved.state() == Pointer.MOVED_COMPRESSED,
            "A moved row is missing");
        yield read(other, moved);
      }
      default -> Found.NOTHING;
    };
  }

  private Found read(SasPage from, Pointer pointer) throws IOException {
    require(pointer.length() <= 2L * row.length + Long.BYTES, "A compressed row is too long");
    byte[] stored = from.bytes(pointer.offset(), pointer.length());
    if (pointer.state() == Pointer.COMPRESSED || pointer.state() == Pointer.MOVED_COMPRESSED) {
      layout.compression().expand(stored, row);
    } else {
      require(stored.length == row.length, "A row has the wrong length");
      System.arraycopy(stored, 0, row, 0, row.length);
    }
    return Found.ROW;
  }
}
