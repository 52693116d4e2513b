package org.riskset.web.analysis;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.engine.Analyses;
import org.riskset.engine.DayListing;
import org.riskset.engine.Question;
import org.riskset.engine.RowListing;
import org.riskset.language.Language;
import org.riskset.render.r.RInput;
import org.riskset.render.r.RScript;
import org.riskset.render.text.Output;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageRequest;

/**
 * The downloads that repeat an analysis in R. Files use R's number format, whatever the user's
 * language.
 */
@Page
@Path("/")
public class RPages {
  private static final String BASE = "cohorts/{cohort}";
  private static final Output CSV = new Output(Output.Type.CSV, Language.EN);

  /**
   * The R script that an analysis's page offers.
   *
   * @param file the URL of the script's input, relative to the cohort's
   */
  public record Offer(String code, String file, List<String> caveats) {
    static Offer of(Question question, Answer answer, Language language) {
      RInput input = RInput.of(question, answer.head());
      return new Offer(
          RScript.of(answer, input),
          input.kind() + ".csv?" + Arguments.write(input.query()),
          RScript.caveats(answer).stream().map(language::say).toList());
    }
  }

  private final PageRequest request;
  private final Analyses analyses;

  RPages(PageRequest request, Analyses analyses) {
    this.request = request;
    this.analyses = analyses;
  }

  @GET
  @Path(BASE + "/analysis.R")
  @RequiresPermission(Permission.READ_ROWS)
  public Response script(String cohort) {
    Question question = Question.parse(request.form().text("q"));
    Answer answer =
        analyses.answer(request.caller(), analyses.head(cohort, question.arguments()), question);
    String name = question.analysis().name().replace('/', '-');
    return named(
        Response.ok(
            RScript.of(answer, RInput.of(question, answer.head())), "text/plain; charset=utf-8"),
        "%s-%s-%d.R".formatted(answer.head().id(), name, answer.head().position()));
  }

  @GET
  @Path(BASE + "/rows.csv")
  @RequiresPermission(Permission.READ_ROWS)
  public Response rows(String cohort) {
    Arguments arguments = new Arguments(RowListing.FOR_SCRIPTS, request.query());
    RowListing rows =
        analyses.rows(request.caller(), analyses.head(cohort, arguments), arguments, null);
    return named(CSV.rows(rows), new RInput(false, arguments.without()).fileName(rows.head()));
  }

  @GET
  @Path(BASE + "/dates.csv")
  @RequiresPermission(Permission.READ_ROWS)
  public Response dates(String cohort) {
    Arguments arguments = new Arguments(DayListing.PARAMETERS, request.query());
    DayListing days = analyses.days(request.caller(), analyses.head(cohort, arguments), arguments);
    return named(
        CSV.file(days.head(), "dates", days.columns(), () -> 0, out -> days.forEach(out::row)),
        new RInput(true, arguments.without()).fileName(days.head()));
  }

  private static Response named(Response.ResponseBuilder response, String file) {
    return response
        .header(HttpHeaders.CONTENT_DISPOSITION, null)
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + file + '"')
        .build();
  }
}
