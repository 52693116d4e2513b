package org.riskset.web.dashboard;

import static org.riskset.base.Message.quote;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.dashboard.map.AreaMap;
import org.riskset.dashboard.map.AreaMaps;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.render.map.AreaMatch;
import org.riskset.render.map.GeoJsonFile;
import org.riskset.render.map.Outlines;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** The page on which an admin gives a category its map, and sees how the two fit. */
@Page
@Path("/")
public class MapPages {
  private static final String MAPS = "cohorts/{cohort}/maps";
  private static final int MOST_LISTED = 50;

  /**
   * A stored map.
   *
   * @param properties each with the number of levels that it matches, from the most
   * @param findings what does not match under the chosen property
   */
  public record Entry(
      AreaMap map, String label, List<Field.Choice> properties, List<String> findings) {
    public boolean isChosen(String property) {
      return property.equals(map.property());
    }
  }

  record Maps(PageContext page, Form form, List<Field.Choice> categories, List<Entry> entries)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AreaMaps maps;

  MapPages(PageRequest request, EventLog log, AreaMaps maps) {
    this.request = request;
    this.log = log;
    this.maps = maps;
  }

  @GET
  @Path(MAPS)
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response list(String cohort) {
    Head head = log.head(cohort);
    ResultLabels labels = new ResultLabels(head.definition(), request.language());
    return request.show(
        new Maps(
            request
                .pageContext(Message.of("Maps"), head, "dashboard")
                .at("/cohorts/" + cohort + "/maps"),
            request.form(),
            AreaMaps.categories(head.definition()).stream()
                .map(name -> new Field.Choice(name, labels.variable(name)))
                .toList(),
            maps.all(head).stream()
                .map(name -> entry(head, maps.get(head, name), labels))
                .toList()));
  }

  private Entry entry(Head head, AreaMap map, ResultLabels labels) {
    Language language = request.language();
    Map<String, String> levels = maps.levels(head, map.category(), language);
    List<Field.Choice> properties =
        map.outlines().properties().stream()
            .map(
                name -> Map.entry(name, AreaMatch.of(map.outlines(), name, levels).levels().size()))
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .map(
                each ->
                    new Field.Choice(
                        each.getKey(),
                        language.say(
                            Message.of(
                                "%s: matches %s of %s levels",
                                each.getKey(), each.getValue(), levels.size()))))
            .toList();
    return new Entry(
        map,
        labels.variable(map.category()),
        properties,
        map.property() == null
            ? List.of()
            : findings(map, levels).stream().map(language::say).toList());
  }

  private static List<Message> findings(AreaMap map, Map<String, String> levels) {
    AreaMatch match = map.match(levels);
    List<Message> findings = new ArrayList<>();
    if (!match.unplaced().isEmpty()) {
      findings.add(
          Message.of(
              "Levels without an area, which are counted under the map: %s.",
              listed(match.unplaced())));
    }
    if (!match.others().isEmpty()) {
      findings.add(
          Message.of(
              "Areas without a level, which are drawn as having no data: %s.",
              listed(match.others().keySet())));
    }
    if (!match.joined().isEmpty()) {
      findings.add(
          Message.of(
              "Levels that several features make up. Check that they are not different places of one name: %s.",
              listed(match.joined())));
    }
    if (map.outlines().skipped() > 0) {
      findings.add(
          Message.of(
              "Features that have no polygon, and are not drawn: %s.", map.outlines().skipped()));
    }
    return findings;
  }

  private static Message listed(Collection<String> names) {
    return Message.list(
        names.stream().limit(MOST_LISTED).map(name -> Message.of("%s", quote(name))).toList(),
        names.size());
  }

  @POST
  @Path(MAPS)
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response change(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    if (form.has("delete")) {
      form.check("", () -> maps.delete(head, form.text("delete")));
    } else if (form.has("choose")) {
      form.check(
          "",
          () -> {
            AreaMap map = maps.get(head, form.text("choose"));
            maps.put(
                head,
                new AreaMap(map.category(), form.raw("property"), map.source(), map.outlines()));
          });
    } else {
      form.check("file", () -> upload(head, form));
    }
    return form.hasErrors() ? list(cohort) : PageRequest.redirect("/cohorts/" + cohort + "/maps");
  }

  /**
   * A new file keeps the old one's property if it has it, so that the map stays on the dashboards.
   */
  private void upload(Head head, Form form) {
    String category = form.text("category");
    FormValue file = form.file("file").orElseThrow(() -> Refusal.invalid("Choose a GeoJSON file."));
    try (InputStream content = file.getFileItem().getInputStream()) {
      Outlines outlines = GeoJsonFile.read(content);
      String earlier =
          maps.all(head).contains(category) ? maps.get(head, category).property() : null;
      String kept = earlier != null && outlines.properties().contains(earlier) ? earlier : null;
      maps.put(head, new AreaMap(category, kept, form.text("source"), outlines));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
