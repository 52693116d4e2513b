package org.riskset.format.dta;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Refusal;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.RawText;

/**
 * An index of the strL values, which follow the cases. Stata stores them in the order of their
 * cases, so the index can stay small by listing only every nth.
 */
final class LongStrings {
  private static final int MOST_LISTED = 1 << 18;
  private static final int BINARY = 129;
  private static final RawText NOT_TEXT = new RawText("(binary)");

  /** Enough of a value to show that its row is too long. */
  private static final int LONGEST_READ = 2 << 20;

  private static final Comparator<Entry> BY_KEY =
      Comparator.comparingLong(Entry::observation).thenComparingLong(Entry::variable);

  /** A value is known by the case and the variable in which it first occurs. */
  private record Entry(long observation, long variable, long position) {}

  private final Release release;
  private List<Entry> listed = new ArrayList<>();
  private int stride = 1;

  private LongStrings(Release release) {
    this.release = release;
  }

  /** Reads past the section, if the format has one. */
  static LongStrings index(BinaryInput in, Release release) throws IOException {
    LongStrings strings = new LongStrings(release);
    if (release.isTagged()) {
      in.expect("<strls>");
      strings.list(in);
    }
    return strings;
  }

  private void list(BinaryInput in) throws IOException {
    Entry previous = new Entry(0, 0, 0);
    boolean ordered = true;
    for (long index = 0; !in.accept("</strls>"); index++) {
      Entry entry = readKey(in);
      skipValue(in);
      ordered &= BY_KEY.compare(previous, entry) < 0;
      previous = entry;
      if (listed.size() == MOST_LISTED) {
        thin();
      }
      if (!ordered && stride > 1) {
        throw Refusal.tooLarge(
            "The file has more strL values than can be read. Remove those variables, or save it again in Stata.");
      }
      if (index % stride == 0) {
        listed.add(entry);
      }
    }
    listed.sort(BY_KEY);
  }

  private void thin() {
    listed =
        new ArrayList<>(
            IntStream.range(0, MOST_LISTED / 2).mapToObj(i -> listed.get(2 * i)).toList());
    stride *= 2;
  }

  private Entry readKey(BinaryInput in) throws IOException {
    long position = in.position();
    in.expect("GSO");
    int variable = in.int32();
    return new Entry(release.isUnicode() ? in.int64() : in.int32(), variable, position);
  }

  private static void skipValue(BinaryInput in) throws IOException {
    in.skip(1);
    in.skip(in.int32());
  }

  /** Reads the value that a case refers to. This moves the input. */
  RawText find(BinaryInput in, long observation, long variable) throws IOException {
    Entry wanted = new Entry(observation, variable, 0);
    int found = Collections.binarySearch(listed, wanted, BY_KEY);
    int nearest = found >= 0 ? found : -found - 2;
    require(nearest >= 0, "A long string is missing");
    in.seek(listed.get(nearest).position());
    for (int tried = 1; BY_KEY.compare(readKey(in), wanted) != 0; tried++) {
      require(tried < stride, "A long string is missing");
      skipValue(in);
    }
    return in.unsignedByte() == BINARY ? NOT_TEXT : in.text(Math.min(LONGEST_READ, in.int32()));
  }
}
