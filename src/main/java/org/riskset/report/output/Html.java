package org.riskset.report.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.quarkus.qute.TemplateInstance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.riskset.db.Digest;
import org.riskset.report.document.Document;

/**
 * Renders a document as one HTML file, which is also well-formed XML and loads no other resource.
 */
final class Html {
  private static final String STYLE = style();

  /** A content security policy that allows only the document's own style sheet and logo. */
  static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'sha256-"
          + Digest.ofBytes(STYLE.getBytes(UTF_8)).base64()
          + "'; frame-ancestors 'none'";

  record Printed(Document document, String style, boolean bookmarks) implements TemplateInstance {}

  private Html() {}

  static String of(Document document) {
    return render(document, false);
  }

  /** Adds the outline of a PDF, in elements that only its renderer knows. */
  static String withBookmarks(Document document) {
    return render(document, true);
  }

  private static String render(Document document, boolean bookmarks) {
    return new Printed(document, STYLE, bookmarks).render().replaceAll("[\\uFFFE\\uFFFF]", " ");
  }

  private static String style() {
    StringBuilder style = new StringBuilder();
    for (String sheet : List.of("/META-INF/resources/static/document.css", "/print.css")) {
      try (InputStream in = requireNonNull(Html.class.getResourceAsStream(sheet))) {
        style.append(new String(in.readAllBytes(), UTF_8).replace("\r", ""));
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
    return style.toString();
  }
}
