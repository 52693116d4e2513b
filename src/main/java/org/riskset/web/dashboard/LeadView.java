package org.riskset.web.dashboard;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.dashboard.board.Inquiry;
import org.riskset.language.Language;
import org.riskset.render.figure.KeyFigure;
import org.riskset.render.figure.Sparkline;

/** The row of headline figures, as a page shows it. */
public record LeadView(List<Figure> figures, List<String> notes, List<PanelView.Caution> cautions) {
  /** One figure. {@code trend} is SVG, and each text but the first three may be empty. */
  public record Figure(
      String title,
      String value,
      String period,
      boolean withheld,
      String arrow,
      String change,
      String trend) {}

  static LeadView of(Inquiry inquiry) {
    Language language = inquiry.language();
    try {
      Inquiry.Lead lead = inquiry.lead();
      return new LeadView(
          lead.figures().stream().map(figure -> figure(figure, language)).toList(),
          lead.notes().stream().map(language::say).toList(),
          PanelView.Caution.of(lead.warnings(), language));
    } catch (Refusal refusal) {
      return new LeadView(
          List.of(), List.of(), PanelView.Body.refused(refusal, language).cautions());
    }
  }

  private static Figure figure(KeyFigure figure, Language language) {
    return new Figure(
        language.say(figure.title()),
        figure.isWithheld() ? language.say(Message.of("Withheld")) : figure.text(language),
        language.say(figure.period()),
        figure.isWithheld(),
        figure.direction() == 0 ? "" : figure.direction() > 0 ? "▲" : "▼",
        figure.comparison(language).or(figure::detail).map(language::say).orElse(""),
        Sparkline.draw(figure.trend()));
  }
}
