package org.riskset.cohort.field.derived;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.Setting;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;

/** Declares bands cut from a number, or from the origin, whose cuts are written as ISO dates. */
public final class BandType implements FieldType<Covariate.Band> {
  private static final String RIGHT = "right";
  private static final String LEFT = "left";
  private static final Setting CUTS = new Setting("cuts", Setting.Kind.CUTS);
  private static final Setting CLOSED =
      new Setting("closed", Setting.Kind.CHOICE, List.of(RIGHT, LEFT));

  @Override
  public String name() {
    return "band";
  }

  @Override
  public Class<Covariate.Band> covariateClass() {
    return Covariate.Band.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(Setting.OF, CUTS, Setting.LEVELS, CLOSED);
  }

  @Override
  public Covariate.Band read(String name, @Nullable String label, Setting.Reader settings) {
    String of = settings.text(Setting.OF);
    List<Double> cuts =
        of.equals(Covariate.Band.ORIGIN)
            ? settings.texts(CUTS).stream()
                .map(date -> Ticks.toUnits(Clock.DATE.parse(date)))
                .toList()
            : settings.numbers(CUTS);
    Levels levels = new Levels(settings.texts(Setting.LEVELS));
    return new Covariate.Band(name, label, of, cuts, levels, settings.choice(CLOSED).equals(LEFT));
  }

  @Override
  public void write(Covariate.Band covariate, Setting.Writer settings) {
    settings.text(Setting.OF, covariate.of());
    if (covariate.of().equals(Covariate.Band.ORIGIN)) {
      settings.texts(
          CUTS,
          covariate.cuts().stream()
              .map(day -> LocalDate.ofEpochDay(day.longValue()).toString())
              .toList());
    } else {
      settings.numbers(CUTS, covariate.cuts());
    }
    settings.texts(Setting.LEVELS, covariate.levels().names());
    settings.text(CLOSED, covariate.closedLeft() ? LEFT : RIGHT);
  }
}
