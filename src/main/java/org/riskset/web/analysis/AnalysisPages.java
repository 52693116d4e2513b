package org.riskset.web.analysis;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.engine.Analyses;
import org.riskset.engine.Catalogue;
import org.riskset.engine.Question;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.render.text.Output;
import org.riskset.report.definition.Reports;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages that offer each analysis in the catalogue as a form, and show its answer. */
@Page
@Path("/")
public class AnalysisPages {
  private static final String BASE = "cohorts/{cohort}";

  private static final String EXTRA_TERMS = "extraTerms";

  /** A link to an analysis. */
  public record Link(String name, String title) {}

  /** A question and its answer. {@code frozen} is the question fixed at the answer's position. */
  public record Outcome(AnswerView view, String question, String frozen, RPages.Offer r) {
    public String encoded() {
      return PageRequest.encode(frozen);
    }
  }

  record Choose(PageContext page, List<List<Link>> families) implements TemplateInstance {}

  record Ask(
      PageContext page,
      Form form,
      String name,
      List<Field> main,
      List<Field> more,
      boolean narrowed,
      boolean hasTerms,
      List<Field.Choice> reports,
      @Nullable Outcome outcome)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final LogReader reader;
  private final Analyses analyses;
  private final Reports reports;

  AnalysisPages(
      PageRequest request, EventLog log, LogReader reader, Analyses analyses, Reports reports) {
    this.reports = reports;
    this.request = request;
    this.log = log;
    this.reader = reader;
    this.analyses = analyses;
  }

  @GET
  @Path(BASE + "/analyses")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response choose(String cohort) {
    List<List<Link>> families =
        Catalogue.TOPICS.stream()
            .map(Catalogue.Topic::usual)
            .map(
                family ->
                    family.stream()
                        .filter(entry -> Analyses.allows(request.caller(), entry))
                        .map(entry -> new Link(entry.name(), request.language().say(entry.title())))
                        .toList())
            .toList();
    return request.show(
        new Choose(
            request.pageContext(Message.of("Analyses"), log.head(cohort), "analyses"), families));
  }

  @GET
  @Path(BASE + "/analyses/{name: .+}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response ask(String cohort, String name) {
    Head head = log.head(cohort);
    Analysis analysis = Catalogue.named(name);
    Form form = request.form();
    boolean untouched = form.names().isEmpty();
    if (form.has(EXTRA_TERMS)) {
      form.set(
          "terms",
          Stream.concat(form.all("terms").stream(), Stream.of(form.text(EXTRA_TERMS))).toList());
    }
    QuestionForm fields = new QuestionForm(form, analysis, head.definition(), request.language());
    Map<String, List<String>> query =
        form.has("run") ? form.attempt(QuestionForm.AS_OF_DATE, fields::query) : request.query();
    if (query != null && form.has("run") && !query.isEmpty()) {
      return PageRequest.redirect(
          "/cohorts/" + cohort + "/analyses/" + name + "?" + QuestionForm.encode(query));
    }
    Outcome outcome = query == null ? null : attempt(cohort, name, query, untouched);
    List<Field> more = fields.more();
    boolean narrowed =
        query != null && more.stream().anyMatch(field -> query.containsKey(field.name()));
    boolean hasTerms =
        analysis.own().stream().anyMatch(parameter -> parameter.name().equals("terms"));
    return request.show(
        new Ask(
            request.pageContext(analysis.title(), head, "analyses"),
            form,
            name,
            fields.main(),
            more,
            narrowed,
            hasTerms,
            reports(head),
            outcome));
  }

  private List<Field.Choice> reports(Head head) {
    return Field.Choice.optional(
        request.language().say(Message.of("A new report")),
        reports.all(request.caller(), head).stream()
            .map(filed -> new Field.Choice(filed.report().id(), filed.report().title()))
            .toList());
  }

  /**
   * Returns the answer, or null if it is refused. The refusal is shown as an error only once the
   * user has chosen something.
   */
  private @Nullable Outcome attempt(
      String cohort, String name, Map<String, List<String>> query, boolean untouched) {
    try {
      return answer(cohort, name, query);
    } catch (Refusal refusal) {
      String words = refusal.detail().toString();
      if (!untouched) {
        request
            .form()
            .fault(
                words.split("[: ]", 2)[0].matches(String.join("|", query.keySet()) + "|terms")
                    ? words.split("[: ]", 2)[0]
                    : "",
                refusal.detail());
      }
      return null;
    }
  }

  private Outcome answer(String cohort, String name, Map<String, List<String>> query) {
    Question question = Question.of(name, query);
    Answer answer =
        analyses.answer(request.caller(), analyses.head(cohort, question.arguments()), question);
    Map<String, List<String>> frozen = new LinkedHashMap<>(query);
    frozen.put(CommonParameters.AS_OF.name(), List.of("" + answer.head().position()));
    return new Outcome(
        AnswerView.of(
            answer,
            reader.recordedAt(answer.head(), answer.head().position()),
            request.caller(),
            request.language()),
        name + "?" + QuestionForm.encode(query),
        name + "?" + QuestionForm.encode(frozen),
        RPages.Offer.of(question, answer, request.language()));
  }

  /**
   * Downloads an answer. CSV follows the reader's language, so that their spreadsheet can open it.
   */
  @GET
  @Path(BASE + "/download")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response download(String cohort) {
    Form form = request.form();
    Question question = Question.parse(form.text("q"));
    Answer answer =
        analyses.answer(request.caller(), analyses.head(cohort, question.arguments()), question);
    Output output =
        new Output(
            Words.find(Output.Type.class, form.text("format")).orElse(Output.Type.CSV),
            request.language());
    return output.answer(answer, form.has("table") ? form.text("table") : null).build();
  }
}
