package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNull;

import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.dashboard.board.Dashboard;
import org.riskset.dashboard.board.Filters;
import org.riskset.dashboard.board.Inquiry;
import org.riskset.dashboard.board.Panel;
import org.riskset.dashboard.board.StandardPanels;
import org.riskset.dashboard.map.AreaMaps;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.language.Language;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.ward.DataQuality;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.PageContext;

/** Draws the panels of a dashboard. All but the slow ones are drawn together, from one snapshot. */
@Singleton
public final class DashboardViews {
  /** Who a drawing is for. */
  enum Setting {
    PAGE,
    WALL,
    /** Each panel has the buttons that move and remove it. */
    ARRANGING
  }

  /**
   * The markup that is replaced at each event. Browsers share it, so it has no token and no name.
   *
   * @param focus the value of the button that was just pressed, or nothing
   */
  record Contents(
      PageContext page,
      @Nullable LeadView lead,
      List<PanelView> panels,
      String stamp,
      boolean arranging,
      String focus)
      implements TemplateInstance {}

  record Alone(PageContext page, PanelView.Body body) implements TemplateInstance {}

  private final Analyses analyses;
  private final LiveCohorts live;
  private final LogReader reader;
  private final AreaMaps maps;
  private final DataQuality quality;

  DashboardViews(
      Analyses analyses, LiveCohorts live, LogReader reader, AreaMaps maps, DataQuality quality) {
    this.analyses = analyses;
    this.live = live;
    this.reader = reader;
    this.maps = maps;
    this.quality = quality;
  }

  StandardPanels standard(Head head, Language language) {
    return new StandardPanels(head.definition(), maps.drawable(head), language);
  }

  FilterBar bar(Form form, PageContext page) {
    return new FilterBar(
        form,
        live.current(requireNonNull(page.head())),
        reader,
        requireNonNull(page.caller()),
        page.language());
  }

  SharedDrawings.Drawn draw(
      PageContext page, Dashboard dashboard, FilterBar bar, Setting setting, String focus) {
    Head head = requireNonNull(page.head());
    Caller caller = requireNonNull(page.caller());
    Snapshot snapshot = bar.isLive() ? live.current(head) : live.replay(bar.shown());
    Inquiry inquiry = new Inquiry(analyses, caller, head, snapshot, bar.filters(), page.language());
    LeadView lead = null;
    List<PanelView> views = new ArrayList<>();
    for (Panel panel : dashboard.panels(standard(head, page.language()))) {
      if (panel.kind() == Panel.Kind.HEADLINES) {
        lead = LeadView.of(inquiry);
      } else if (setting != Setting.WALL
          || panel.kind() != Panel.Kind.QUALITY
          || DataQuality.allows(caller)) {
        views.add(
            view(page, panel, inquiry, bar.day())
                .without(lead == null ? List.of() : lead.cautions()));
      }
    }
    String stamp = stamp(page, snapshot.head(), inquiry.latestPosition());
    return new SharedDrawings.Drawn(
        snapshot.head().position(),
        new Contents(page, lead, views, stamp, setting == Setting.ARRANGING, focus).render());
  }

  /** Draws one answer by itself, with the position that it shows. */
  SharedDrawings.Drawn draw(PageContext page, Answer answer) {
    long position = answer.head().position();
    PanelView.Body body =
        PanelView.Body.of(answer, List.of(stamp(page, answer.head(), position)), page.language());
    return new SharedDrawings.Drawn(position, new Alone(page, body).render());
  }

  private String stamp(PageContext page, Head head, long latest) {
    String when =
        page.language().instant(reader.recordedAt(head, latest), head.definition().timeZone());
    Message positions =
        latest == head.position()
            ? Message.of("%s", latest)
            : Message.of("%s to %s", head.position(), latest);
    return page.say(Message.of("As of position %s, recorded %s", positions, when))
        + (page.may("ANALYSE") ? "" : " · " + page.say(Message.of("Small counts are withheld.")));
  }

  private PanelView view(PageContext page, Panel panel, Inquiry inquiry, LocalDate day) {
    String results = page.base() + "/analyses/";
    try {
      return switch (panel.kind()) {
        case MAP ->
            MapView.of(
                panel, maps.get(requireNonNull(page.head()), panel.subject()), inquiry, results);
        case QUALITY ->
            new PanelView(panel, "", QualityView.of(quality, inquiry, day, entered(inquiry)));
        default -> {
          Filters.Governed question = inquiry.question(panel);
          yield new PanelView(panel, results + question.text(), body(page, question, inquiry));
        }
      };
    } catch (Refusal refusal) {
      return new PanelView(panel, "", PanelView.Body.refused(refusal, page.language()));
    }
  }

  private static PanelView.Body body(PageContext page, Filters.Governed governed, Inquiry inquiry) {
    Question question = governed.question();
    boolean byDay = question.analysis().has(Analysis.Trait.BY_CALENDAR_DAY);
    List<String> notes = byDay || !governed.followsPeriod() ? List.of() : entered(inquiry);
    List<PanelView.Caution> exceptions =
        governed.exceptions().stream()
            .map(each -> new PanelView.Caution(page.say(each), ""))
            .toList();
    if (governed.fixed()
        || question.isHeavy()
        || question.arguments().get(CommonParameters.FRESH)) {
      String path = page.base() + "/panel?q=" + Arguments.encode(governed.text());
      return new PanelView.Body(
          "",
          notes,
          exceptions,
          null,
          null,
          null,
          new PanelView.Later(path, !question.arguments().has(CommonParameters.AS_OF)));
    }
    PanelView.Body body = PanelView.Body.of(inquiry.answer(governed), notes, page.language());
    if (byDay && body.chart() == null && inquiry.filters().from() != null) {
      body =
          PanelView.Body.text(
              page.say(Message.of("There are no patients here, or too few to show.")));
    }
    return body.cautioned(Stream.concat(exceptions.stream(), body.cautions().stream()).toList());
  }

  /** Says what the period means for a panel that follows patients. */
  private static List<String> entered(Inquiry inquiry) {
    return inquiry.filters().period().stream()
        .map(
            period ->
                inquiry
                    .language()
                    .say(
                        Message.of(
                            "%s: the patients who entered then, with all their follow-up.",
                            period)))
        .toList();
  }
}
