package org.riskset.web.analysis;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Analysis;
import org.riskset.base.Message;
import org.riskset.engine.Analyses;
import org.riskset.engine.Catalogue;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** The page that lists the analyses under the questions that they answer. */
@Page
@Path("/")
public class CataloguePages {
  /** A link to an analysis, and a line on when to use it. */
  public record Link(String name, String title, String about) {}

  public record Topic(String question, List<Link> usual, List<Link> special) {}

  record Choose(PageContext page, List<Topic> topics) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;

  CataloguePages(PageRequest request, EventLog log) {
    this.request = request;
    this.log = log;
  }

  @GET
  @Path("cohorts/{cohort}/analyses")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response choose(String cohort) {
    PageContext page = request.pageContext(Message.of("Analyses"), log.head(cohort), "analyses");
    return request.show(
        new Choose(
            page,
            Catalogue.TOPICS.stream()
                .map(
                    topic ->
                        new Topic(
                            page.say(topic.question()),
                            links(topic.usual()),
                            links(topic.special())))
                .toList()));
  }

  private List<Link> links(List<Analysis> analyses) {
    Language language = request.language();
    return analyses.stream()
        .filter(analysis -> Analyses.allows(request.caller(), analysis))
        .map(
            analysis ->
                new Link(analysis.name(), language.say(analysis.title()), analysis.about(language)))
        .toList();
  }
}
