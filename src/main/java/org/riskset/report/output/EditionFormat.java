package org.riskset.report.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.base.Words;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.EditionResponse;
import org.riskset.report.layout.Layout;
import org.riskset.result.Results;

/** The formats in which an edition can be downloaded. */
public enum EditionFormat {
  JSON("application/json"),
  HTML("text/html; charset=utf-8"),
  PDF("application/pdf"),
  DOCX("application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
  XLSX("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");

  private final String mediaType;

  EditionFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  /**
   * Returns an edition in this format. The edition must have been opened for this caller, which
   * masks it.
   */
  public Response answer(Edition edition, Caller caller) {
    Response.ResponseBuilder response =
        Response.ok(bytes(edition, !caller.may(Permission.ANALYSE)), mediaType)
            .header("Riskset-Position", edition.head().position());
    if (this != JSON) {
      String file =
          String.join(
                  "-", edition.head().id(), edition.report().id(), "" + edition.issue().edition())
              + "."
              + Words.of(this);
      response.header(
          HttpHeaders.CONTENT_DISPOSITION,
          (this == HTML ? "inline" : "attachment") + "; filename=\"" + file + '"');
    }
    return response.header("Content-Security-Policy", this == HTML ? Html.POLICY : null).build();
  }

  private byte[] bytes(Edition edition, boolean masked) {
    try {
      return switch (this) {
        case JSON -> Results.tree(EditionResponse.of(edition)).toString().getBytes(UTF_8);
        case HTML -> Html.of(Layout.forScreen(edition, masked)).getBytes(UTF_8);
        case PDF -> Pdf.of(Layout.forPaper(edition, masked));
        case DOCX -> WordFile.of(Layout.forPaper(edition, masked));
        case XLSX -> EditionWorkbook.of(edition, masked);
      };
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
