package org.riskset.report.institution;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;

/**
 * A logo, as a PNG. An upload is decoded and written anew, so that only its pixels are kept, and
 * every format of an edition can show it.
 */
public final class Logo {
  public static final int MOST_BYTES = 2 << 20;
  public static final int MOST_PIXELS_A_SIDE = 4000;

  /** Enough for 400 dots an inch at the size at which it is printed. */
  private static final int KEPT_WIDTH = 1000;

  private static final int KEPT_HEIGHT = 300;
  private static final byte[] PNG = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte[] JPEG = {(byte) 0xff, (byte) 0xd8, (byte) 0xff};
  private static final int WIDTH_IN_PNG = 16;
  private static final int HEIGHT_IN_PNG = 20;

  private final byte[] png;

  Logo(byte[] png) {
    this.png = png;
  }

  /** Reads an upload, and refuses one that is too large, or is not a whole PNG or JPEG. */
  public static Logo read(InputStream upload) {
    try {
      byte[] file = upload.readNBytes(MOST_BYTES + 1);
      if (file.length > MOST_BYTES) {
        throw Refusal.tooLarge("A logo is at most %s MB. Save it smaller.", MOST_BYTES >> 20);
      }
      return new Logo(encode(shrink(decode(file))));
    } catch (IOException failure) {
      throw damaged();
    }
  }

  private static Refusal damaged() {
    return Refusal.invalid(
        "The logo cannot be read: it is damaged, or its colours are not RGB. Save it again as a PNG.");
  }

  private static boolean startsWith(byte[] file, byte[] mark) {
    return Arrays.equals(mark, Arrays.copyOf(file, mark.length));
  }

  private static BufferedImage decode(byte[] file) throws IOException {
    if (!startsWith(file, PNG) && !startsWith(file, JPEG)) {
      throw Refusal.invalid("A logo must be a PNG or a JPEG, and this file is neither.");
    }
    ImageReader reader =
        ImageIO.getImageReadersByFormatName(startsWith(file, PNG) ? "png" : "jpeg").next();
    // The reader of JPEG fills a file that is cut short with grey, and only warns.
    AtomicBoolean cutShort = new AtomicBoolean();
    reader.addIIOReadWarningListener(
        (source, warning) -> cutShort.compareAndSet(false, warning.contains("Truncated")));
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      reader.setInput(in, true, true);
      checkSize(reader.getWidth(0), reader.getHeight(0));
      BufferedImage image = reader.read(0);
      if (cutShort.get()) {
        throw damaged();
      }
      return image;
    } catch (Refusal refusal) {
      throw refusal;
    } catch (RuntimeException undecodable) {
      throw damaged();
    } finally {
      reader.dispose();
    }
  }

  /** This comes before decoding, since a small file can declare a picture that fills the memory. */
  private static void checkSize(int width, int height) {
    if (Math.max(width, height) > MOST_PIXELS_A_SIDE) {
      throw Refusal.tooLarge(
          "A logo is at most %s pixels wide and high, and this one is %s by %s.",
          MOST_PIXELS_A_SIDE, width, height);
    }
  }

  /** Halves the picture step by step, since one large step would drop thin lines. */
  private static BufferedImage shrink(BufferedImage whole) {
    double scale =
        Math.min(
            1,
            Math.min(
                (double) KEPT_WIDTH / whole.getWidth(), (double) KEPT_HEIGHT / whole.getHeight()));
    int width = (int) Math.max(1, Math.round(scale * whole.getWidth()));
    int height = (int) Math.max(1, Math.round(scale * whole.getHeight()));
    BufferedImage image = whole;
    do {
      image =
          redraw(
              image,
              Math.max(width, image.getWidth() / 2),
              Math.max(height, image.getHeight() / 2));
    } while (image.getWidth() > width || image.getHeight() > height);
    return image;
  }

  private static BufferedImage redraw(BufferedImage image, int width, int height) {
    BufferedImage drawn = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    Graphics2D pen = drawn.createGraphics();
    pen.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    pen.drawImage(image, 0, 0, width, height, null);
    pen.dispose();
    return drawn;
  }

  private static byte[] encode(BufferedImage image) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    }
    return bytes.toByteArray();
  }

  public byte[] png() {
    return png.clone();
  }

  public int width() {
    return ByteBuffer.wrap(png).getInt(WIDTH_IN_PNG);
  }

  public int height() {
    return ByteBuffer.wrap(png).getInt(HEIGHT_IN_PNG);
  }

  /** The picture as an address that needs no request. */
  public String dataUrl() {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Logo logo && Arrays.equals(png, logo.png);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(png);
  }
}
