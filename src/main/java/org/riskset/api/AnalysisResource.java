package org.riskset.api;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.feed.watch.FeedWarning;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.log.store.Head;
import org.riskset.render.chart.Charts;
import org.riskset.render.svg.Svg;
import org.riskset.render.text.Output;
import org.riskset.result.Warning;

/** The route that answers every analysis in the catalogue. */
@Path("/api/v1/cohorts/{cohort}")
public class AnalysisResource {
  static final Parameter<String> TABLE =
      Parameter.text(
          "table",
          Message.of("Which table a file holds, by its field's name. By default, the main one."));
  static final Parameter<Long> CHART_WIDTH =
      Parameter.whole(
              "chartWidth",
              Charts.LEAST_WIDTH,
              Charts.MOST_WIDTH,
              Message.of("The width that a chart is laid out for, in pixels of 1/96 inch."))
          .orElse("" + Svg.WIDTH);
  static final List<Parameter<?>> PRESENTATION =
      List.of(Output.FORMAT, Output.LOCALE, TABLE, CHART_WIDTH);

  private final Analyses analyses;
  private final FeedWatch feeds;
  private final String version;
  private final CurrentCaller current;

  AnalysisResource(
      CurrentCaller current,
      Analyses analyses,
      FeedWatch feeds,
      @ConfigProperty(name = "quarkus.application.version") String version) {
    this.current = current;
    this.analyses = analyses;
    this.feeds = feeds;
    this.version = version;
  }

  @GET
  @Path("analyses/{name: .+}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response answer(
      String cohort, String name, HttpServerRequest request, Request conditions) {
    Map<String, List<String>> query = Requests.query(request);
    Arguments presentation = Arguments.take(PRESENTATION, query);
    Question question = Question.of(name, query);
    Analyses.check(current.caller(), question);
    Output output = Output.of(presentation, request);
    Head head = analyses.head(cohort, question.arguments());
    List<FeedWarning> stale =
        question.arguments().has(CommonParameters.AS_OF) ? List.of() : feeds.warnings(head);
    Function<Head, EntityTag> tag =
        shown ->
            new EntityTag(
                Digest.of(
                        version,
                        analyses.fingerprint(current.caller(), shown, question),
                        output,
                        stale,
                        presentation.without())
                    .toString(),
                true);
    Response.ResponseBuilder response = conditions.evaluatePreconditions(tag.apply(head));
    if (response == null) {
      Answer answer = analyses.answer(current.caller(), head, question);
      head = answer.head();
      response =
          output.answer(
              stale.isEmpty() ? answer : answer.alsoWarning(warnings(stale)),
              presentation.find(TABLE).orElse(null),
              presentation.get(CHART_WIDTH).intValue());
    }
    return response
        .tag(tag.apply(head))
        .header(
            "Riskset-Stale-Feeds",
            stale.isEmpty()
                ? null
                : stale.stream().map(FeedWarning::feed).collect(Collectors.joining(", ")))
        .header(HttpHeaders.CACHE_CONTROL, "private, no-cache")
        .header(HttpHeaders.VARY, "Accept, Accept-Language, Authorization")
        .build();
  }

  private static List<Warning> warnings(List<FeedWarning> stale) {
    return stale.stream()
        .map(feed -> new Warning(Warning.Code.STALE_DATA, feed.withHeading()))
        .toList();
  }
}
