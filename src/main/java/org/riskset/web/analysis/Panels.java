package org.riskset.web.analysis;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.riskset.analysis.Analysis;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.engine.Question;
import org.riskset.language.Language;
import org.riskset.render.text.DefaultQuestions;
import org.riskset.web.shared.PageRequest;

/**
 * The panels of a cohort's dashboard: the defaults that follow from its definition, then the pinned
 * ones.
 */
@ApplicationScoped
public class Panels implements PanacheRepositoryBase<Panel, String> {
  private static final int MOST = 20;

  /** A panel to show. The id of a default panel is empty. */
  public record Tile(String id, String title, String question) {
    public String encoded() {
      return PageRequest.encode(question);
    }
  }

  @Transactional
  List<Tile> of(Definition definition, Language language) {
    DefaultQuestions defaults = new DefaultQuestions(definition);
    List<Tile> tiles = new ArrayList<>();
    BiConsumer<Message, String> add =
        (title, question) -> tiles.add(new Tile("", language.say(title), question));
    if (definition.clock() == Clock.DATE) {
      add.accept(Message.of("Epidemic curve"), defaults.epidemicCurve());
      defaults.denominators().stream()
          .limit(1)
          .forEach(
              name ->
                  add.accept(
                      Message.of("Incidence by %s", name),
                      "surveillance?by=" + PageRequest.encode(name)));
      defaults
          .care()
          .ifPresent(
              name ->
                  add.accept(
                      Message.of("Census of %s", name),
                      "surveillance?census=" + PageRequest.encode(name)));
      defaults
          .test()
          .ifPresent(
              name ->
                  add.accept(
                      Message.of("Results of %s", name),
                      "surveillance?tally=" + PageRequest.encode(name)));
    }
    add.accept(defaults.curveTitle(), defaults.curve());
    add.accept(Message.of("Outcomes"), "summary");
    list("cohort", Sort.by("addedAt"), definition.id())
        .forEach(panel -> tiles.add(new Tile(panel.id, panel.title, panel.question)));
    return tiles;
  }

  @Transactional
  void pin(String cohort, String title, String question) {
    Text.checkLine("title", title);
    Text.checkProse("question", question);
    if (Question.parse(question).analysis().has(Analysis.Trait.PATIENT_LEVEL)
        || count("cohort", cohort) >= MOST) {
      throw Refusal.invalid(
          "A dashboard takes up to %s panels, and none that names patients.", MOST);
    }
    Panel panel = new Panel();
    panel.cohort = cohort;
    panel.title = title;
    panel.question = question;
    persist(panel);
  }

  @Transactional
  void unpin(String cohort, String id) {
    delete("cohort = ?1 and id = ?2", cohort, id);
  }
}
