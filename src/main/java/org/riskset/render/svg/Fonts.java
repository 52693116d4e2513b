package org.riskset.render.svg;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Liberation Sans, which is in the jar. It has the widths of Helvetica and Arial. */
public final class Fonts {
  private static final String FOLDER = "/com/mpobjects/jasperreports/fonts/liberation/";

  private static @Nullable Path fallback;

  private Fonts() {}

  /** Returns a TrueType file. */
  public static byte[] file(boolean bold) {
    String name = FOLDER + "LiberationSans-" + (bold ? "Bold" : "Regular") + ".ttf";
    try (InputStream in = requireNonNull(Fonts.class.getResourceAsStream(name))) {
      return in.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Configures a fallback font, because Java's text layout fails on a machine with no fonts. */
  public static synchronized void doWithoutSystemFonts() throws IOException {
    if (fallback == null && System.getProperty("os.name", "").equals("Linux")) {
      Path font = Files.createTempFile("riskset-font", ".ttf");
      Path configuration = Files.createTempFile("riskset-font", ".properties");
      font.toFile().deleteOnExit();
      configuration.toFile().deleteOnExit();
      Files.writeString(
          configuration,
          "version=1\nsequence.allfonts=default\nallfonts.default=own\nfilename.own=" + font);
      System.setProperty("sun.awt.fontconfig", configuration.toString());
      fallback = font;
    }
    // The system may have deleted the temporary file since it was written.
    if (fallback != null && fallback.toFile().length() == 0) {
      Files.write(fallback, file(false));
    }
  }
}
