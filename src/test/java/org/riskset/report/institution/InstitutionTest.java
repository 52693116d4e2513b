package org.riskset.report.institution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.cohort.Ward;
import org.riskset.report.issue.EditionText;

@QuarkusTest
class InstitutionTest {
  private static final String LOGO = "institution/logo";
  private static final int RED = 0xffff0000;
  private static final int BLUE = 0xff0000ff;

  private Client admin;

  @BeforeEach
  void signIn() {
    admin = Client.admin();
  }

  /** The institution is the server's, which other tests share. */
  @AfterEach
  void removeIt() {
    admin.put("institution", "{'name': null}").json(200);
    assertThat(admin.send("DELETE", LOGO, new byte[0]).status()).isEqualTo(204);
  }

  private static byte[] picture(String format, int width, int height, int colour)
      throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    IntStream.range(0, width * height).forEach(i -> image.setRGB(i % width, i / width, colour));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image, format, bytes);
    return bytes.toByteArray();
  }

  private static BufferedImage read(byte[] file) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(file));
  }

  @Test
  void anEditionKeepsTheNameAndLogoThatItWasIssuedWith() throws IOException {
    Client cohort = admin.create(Ward.JSON);
    cohort.post("reports", "{'id': 'r', 'template': 'cohort'}").json(201);
    admin.put("institution", "{'name': 'São <b>João'}").json(200);
    Matching.check(
        admin.send("PUT", LOGO, picture("png", 300, 100, RED)).json(200),
        "{'name': 'São <b>João', 'hasLogo': true}");
    cohort.post("reports/r/editions", "").json(201);
    admin.put("institution", "{'name': 'Renamed'}").json(200);
    admin.send("PUT", LOGO, picture("png", 300, 100, BLUE)).json(200);
    cohort.post("reports/r/editions", "").json(201);

    String first = "reports/r/editions/1?format=";
    for (String format : List.of("json", "html", "pdf", "docx", "xlsx")) {
      assertThat(
              format.equals("json")
                  ? cohort.get(first + format).text()
                  : EditionText.of(cohort.get(first + format), format))
          .as(format)
          .contains("São <b>João")
          .doesNotContain("Renamed");
    }
    Matching.check(cohort.read("reports/r/editions/2"), "{'institution': 'Renamed'}");
    String inHtml = cohort.get(first + "html").text().split("base64,", 2)[1].split("\"", 2)[0];
    assertThat(read(Base64.getDecoder().decode(inHtml)).getRGB(5, 5)).isEqualTo(RED);
    try (XWPFDocument word =
            new XWPFDocument(
                new ByteArrayInputStream(cohort.get(first + "docx").response().body()));
        PDDocument pdf = Loader.loadPDF(cohort.get(first + "pdf").response().body())) {
      assertThat(read(word.getAllPictures().get(0).getData()).getRGB(5, 5)).isEqualTo(RED);
      // The margins are 51 points, and the logo 120 by 40.
      assertThat(new PDFRenderer(pdf).renderImage(0).getRGB(110, 70)).isEqualTo(RED);
    }
  }

  @Test
  void aLargeJpegIsKeptAsASmallerPng() throws IOException {
    admin
        .send("PUT", LOGO, picture("jpeg", 4000, 400, BLUE), "Content-Type", "image/png")
        .json(200);
    Client.Reply stored = admin.get(LOGO);
    assertThat(stored.text()).startsWith("\uFFFDPNG");
    BufferedImage image = read(stored.response().body());
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(1000, 100);
  }

  @Test
  void whatIsNoLogoIsRefusedAndChangesNothing() throws IOException {
    admin
        .send(
            "PUT",
            LOGO,
            "<svg xmlns='http://www.w3.org/2000/svg'/>".getBytes(UTF_8),
            "Content-Type",
            "image/png")
        .refused(422, "PNG or a JPEG");
    admin.send("PUT", LOGO, picture("gif", 10, 10, RED)).refused(422, "PNG or a JPEG");
    admin.send("PUT", LOGO, new byte[0]).refused(422, "PNG or a JPEG");
    admin.send("PUT", LOGO, picture("png", 4001, 1, RED)).refused(413, "4001 by 1");
    admin
        .send("PUT", LOGO, Arrays.copyOf(picture("png", 10, 10, RED), (2 << 20) + 1))
        .refused(413, "2 MB");
    for (String format : List.of("png", "jpeg")) {
      byte[] whole = picture(format, 600, 600, RED);
      admin.send("PUT", LOGO, Arrays.copyOf(whole, whole.length / 2)).refused(422, "damaged");
    }
    admin.put("institution", "{'name': '" + "a".repeat(201) + "'}").refused(422, "200 characters");
    admin.get(LOGO).refused(404, "no logo");
    Matching.check(admin.read("institution"), "{'name': null, 'hasLogo': false}");
  }
}
