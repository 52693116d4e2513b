package org.riskset.web.dashboard;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.base.Refusal;
import org.riskset.dashboard.board.Panel;
import org.riskset.language.Language;
import org.riskset.render.chart.PageChart;
import org.riskset.render.text.AnswerSummary;
import org.riskset.result.Warning;

/**
 * A panel as a page shows it.
 *
 * @param link the path of its result's page, or nothing
 */
public record PanelView(Panel panel, String link, Body body) {
  /** Leaves out the warnings that stand under the headline figures, and so hold for the page. */
  PanelView without(List<Caution> said) {
    List<Caution> own =
        body.cautions().stream().filter(caution -> !said.contains(caution)).toList();
    return new PanelView(panel, link, body.cautioned(own));
  }

  /** Whether one of its buttons is the one that was just pressed. */
  public boolean was(String action, String pressed) {
    return pressed.equals(action + " " + panel.key());
  }

  /**
   * What a panel holds under its title. At most one of the last four is there.
   *
   * @param notes what it covers, and which filters it does not follow
   * @param later the path that draws it, if it may be slow and so is not drawn with the others
   */
  public record Body(
      String caption,
      List<String> notes,
      List<Caution> cautions,
      @Nullable PageChart chart,
      @Nullable MapView map,
      @Nullable QualityView quality,
      @Nullable Later later) {
    static Body text(String caption) {
      return new Body(caption, List.of(), List.of(), null, null, null, null);
    }

    static Body refused(Refusal refusal, Language language) {
      return new Body(
          "",
          List.of(),
          List.of(new Caution(language.say(refusal.detail()), "")),
          null,
          null,
          null,
          null);
    }

    Body cautioned(List<Caution> others) {
      return new Body(caption, notes, others, chart, map, quality, later);
    }

    static Body of(Answer answer, List<String> notes, Language language) {
      return new Body(
          AnswerSummary.caption(answer, language),
          notes,
          Caution.of(answer.warnings(), language),
          PageChart.ifAny(answer, language).orElse(null),
          null,
          null,
          null);
    }
  }

  /** A panel that the browser asks for by itself, and again at each event if it is live. */
  public record Later(String path, boolean live) {
    /** The page keeps the element of this id through a redrawing, so it changes with the path. */
    public String version() {
      return Integer.toHexString(path.hashCode());
    }
  }

  /** A warning's first sentence, which is always in view, and the rest of it. */
  public record Caution(String first, String rest) {
    private static final Pattern SENTENCE_END = Pattern.compile("(?<=\\.) ");

    static List<Caution> of(List<Warning> warnings, Language language) {
      return warnings.stream()
          .map(warning -> SENTENCE_END.split(language.say(warning.message()), 2))
          .map(parts -> new Caution(parts[0], parts.length > 1 ? parts[1] : ""))
          .toList();
    }
  }
}
