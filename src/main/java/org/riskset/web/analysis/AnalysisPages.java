package org.riskset.web.analysis;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.engine.Analyses;
import org.riskset.engine.Catalogue;
import org.riskset.engine.Question;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.CellLabels;
import org.riskset.render.text.Output;
import org.riskset.report.definition.Reports;
import org.riskset.result.Table;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.SiteChoices;

/** Pages that offer each analysis in the catalogue as a form, and show its answer. */
@Page
@Path("/")
public class AnalysisPages {
  private static final String BASE = "cohorts/{cohort}";

  /** A question and its answer. {@code frozen} is the question fixed at the answer's position. */
  public record Outcome(
      AnswerView view,
      String question,
      String frozen,
      RPages.Offer r,
      @Nullable Check check,
      @Nullable LandmarkOffer landmark) {
    public String encoded() {
      return Arguments.encode(frozen);
    }
  }

  /** What a model's test of proportionality found, and the question that shows it in full. */
  public record Check(List<String> findings, String question) {}

  record Ask(
      PageContext page,
      Form form,
      String name,
      String about,
      QuestionForm fields,
      List<Field.Choice> reports,
      @Nullable Outcome outcome)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final LogReader reader;
  private final Analyses analyses;
  private final Reports reports;
  private final SiteChoices sites;

  AnalysisPages(
      PageRequest request,
      EventLog log,
      LogReader reader,
      Analyses analyses,
      Reports reports,
      SiteChoices sites) {
    this.sites = sites;
    this.reports = reports;
    this.request = request;
    this.log = log;
    this.reader = reader;
    this.analyses = analyses;
  }

  @GET
  @Path(BASE + "/analyses/{name: .+}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response ask(String cohort, String name) {
    Head head = log.head(cohort);
    Analysis analysis = Catalogue.named(name);
    Form form = request.form();
    boolean untouched = form.names().isEmpty();
    QuestionForm fields =
        new QuestionForm(
            form,
            analysis,
            new VariableChoices(
                new ResultLabels(head.definition(), request.language()),
                () -> sites.openTo(request.caller(), head)));
    Outcome outcome = null;
    if (form.has("menus")) {
      fields.conditions().clearValue(); // the page only wants the menus for what is now chosen
    } else {
      Map<String, List<String>> query =
          form.has("run") ? form.attempt(QuestionForm.AS_OF_DATE, fields::query) : request.query();
      if (query != null && !form.hasErrors()) {
        if (form.has("run") && !query.isEmpty()) {
          return PageRequest.redirect(
              "/cohorts/" + cohort + "/analyses/" + name + "?" + Arguments.write(query));
        }
        outcome = attempt(cohort, name, query, untouched);
      }
    }
    return request.show(
        new Ask(
            request.pageContext(analysis.title(), head, "analyses"),
            form,
            name,
            analysis.about(request.language()),
            fields,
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
        name + "?" + Arguments.write(query),
        name + "?" + Arguments.write(frozen),
        RPages.Offer.of(question, answer, request.language()),
        Catalogue.proportionalityOf(answer.analysis())
            .filter(check -> answer.totals().shown())
            .filter(check -> takesAll(check, query))
            .map(check -> check(check, answer, query))
            .orElse(null),
        LandmarkOffer.of(answer, query, request.language()));
  }

  /** A check that lacks one of the model's parameters would be a check of another model. */
  private static boolean takesAll(Analysis check, Map<String, List<String>> query) {
    return check.parameters().stream().map(Parameter::name).toList().containsAll(query.keySet());
  }

  private Check check(Analysis check, Answer model, Map<String, List<String>> query) {
    List<String> findings;
    try {
      findings =
          AnswerSummary.findings(
              analyses.answer(request.caller(), model.head(), Question.of(check.name(), query)),
              request.language());
    } catch (Refusal refusal) {
      findings = List.of(request.language().say(refusal.detail()));
    }
    return new Check(findings, check.name() + "?" + Arguments.write(query));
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
    String table = form.has("table") ? form.text("table") : null;
    if (!form.has("labels")) {
      return output.answer(answer, table).build();
    }
    Presentation in = new Presentation(answer, request.language());
    Table whole = answer.table(table);
    Table chosen = form.has("printed") ? answer.result().printed(whole, in) : whole;
    return output.table(answer, new CellLabels(in).labelled(chosen)).build();
  }
}
