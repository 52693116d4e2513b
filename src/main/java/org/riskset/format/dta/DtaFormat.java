package org.riskset.format.dta;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.format.RowSource;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.Dataset;
import org.riskset.format.file.FileFormat;

/** Stata's dta files. */
public final class DtaFormat implements FileFormat {
  private static final int LONGEST_SIGNATURE = 60;

  /** Up to format 115: a byte each for the format's number, the byte order and the file's type. */
  private static final Pattern UNTAGGED = Pattern.compile("([\\x66-\\x73])([\\x01\\x02])\\x01");

  private static final Pattern TAGGED =
      Pattern.compile("<stata_dta><header><release>(\\d{3})</release><byteorder>([LM])SF");

  @Override
  public String extension() {
    return "dta";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    String start = BinaryInput.start(file, LONGEST_SIGNATURE);
    return start.startsWith("<stata_dta>") || UNTAGGED.matcher(start).lookingAt();
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    return Dataset.open(file, "Stata", options, DtaFormat::parse);
  }

  private static List<Contents> parse(Path file) throws IOException {
    String start = BinaryInput.start(file, LONGEST_SIGNATURE);
    Matcher untagged = UNTAGGED.matcher(start);
    Matcher signature = untagged.lookingAt() ? untagged : TAGGED.matcher(start);
    BinaryInput.require(signature.lookingAt(), "The header is incomplete");
    String number = signature.group(1);
    Release release =
        Release.of(number.length() == 1 ? number.charAt(0) : Integer.parseInt(number));
    boolean big = List.of("\1", "M").contains(signature.group(2));
    try (BinaryInput in =
        new BinaryInput(file, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)) {
      in.seek(signature.end());
      return List.of(new DtaDictionary(in, release).read());
    }
  }
}
