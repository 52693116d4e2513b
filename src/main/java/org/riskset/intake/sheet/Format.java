package org.riskset.intake.sheet;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.cohort.Message.quote;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Refusal;
import org.riskset.log.Fields;

/**
 * What a mapping says of a file's form. Whatever is null is detected.
 *
 * @param missing spellings of a missing value, besides a blank, {@code NA}, {@code N/A} and a full
 *     stop
 * @param exported whether this product wrote the file, so that only a blank is missing
 */
public record Format(
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable DateOrder dates,
    @Nullable String sheet,
    List<String> missing,
    boolean exported) {

  /** The order of the parts of a date that is written in figures. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  public static Format read(Fields fields) {
    fields.only("encoding", "separator", "decimal", "dates", "sheet", "missing");
    return new Format(
        fields.optional("encoding", name -> charset(fields.text(name))).orElse(null),
        fields.optional("separator", name -> separator(fields.text(name))).orElse(null),
        fields.optional("decimal", name -> decimal(fields.text(name))).orElse(null),
        fields.optional("dates", name -> fields.choice(name, DateOrder.class)).orElse(null),
        fields.optional("sheet", name -> fields.node(name).asText()).orElse(null),
        fields.has("missing") && fields.node("missing").isTextual()
            ? List.of(fields.text("missing"))
            : fields.texts("missing"),
        false);
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw Refusal.malformed(
          "format.encoding cannot be %s. Give one such as UTF-8 or windows-1252.", quote(name));
    }
  }

  private static char separator(String text) {
    String mark = Map.of("tab", "\t", "space", " ").getOrDefault(text, text);
    if (mark.length() != 1 || "\"\r\n".contains(mark)) {
      throw Refusal.malformed("format.separator must be one character, tab or space.");
    }
    return mark.charAt(0);
  }

  private static char decimal(String text) {
    if (!text.equals(".") && !text.equals(",")) {
      throw Refusal.malformed("format.decimal must be \".\" or \",\".");
    }
    return text.charAt(0);
  }

  /** An export has a decimal comma exactly when it has semicolons. */
  public Format ofExport(Sheet read) {
    char mark = read.source() instanceof DelimitedText text && text.separator() == ';' ? ',' : '.';
    return new Format(
        encoding, separator, requireNonNullElse(decimal, mark), dates, sheet, missing, true);
  }

  public boolean isMissing(String cell) {
    if (exported) {
      return cell.isEmpty();
    }
    return cell.isEmpty()
        || cell.equals("NA")
        || cell.equalsIgnoreCase("N/A")
        || cell.equals(".")
        || (!missing.isEmpty()
            && missing.stream().map(Spelling::fold).toList().contains(Spelling.fold(cell)));
  }
}
