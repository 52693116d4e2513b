package org.riskset.method.surveillance;

/**
 * Counts by calendar period, for each group.
 *
 * @param until the last day that is counted; null if there is nothing to count
 */
record SurveillanceResult(@Nullable LocalDate until, @KeptWhenWithheld List<Group> groups)
    implements AnalysisResult {
  record Group(@JsonUnwrapped GroupHeading heading, double population, List<PeriodCounts> table)
      implements GroupResult {}

  @Override
  public Stream<Message> sentences(Presentation in) {
    return periods(in).map(chart -> new SurveillanceReading(chart, in).sentences())
        .orElseGet(() -> Stream.of(groups.isEmpty() ? Message.of("There are no entries to count.") : Message.of("This rests on too few patients to be shown.")));
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    return periods(in).map(chart -> new SurveillanceReading(chart, in).caption());
  }

  @Override
  public void headlines(Headlines out) {}

  @Override
  public Optional<Chart> chart(Presentation in) {
    return periods(in).map(Chart.class::cast);
  }

  private Optional<Chart.Periods> periods(Presentation in) {
    if (until == null || groups.stream().allMatch(group -> group.table().isEmpty())) {
      return Optional.empty();
    }
    return Optional.of(
        new Chart.Periods(
            until,
            Words.of(in.get(SurveillanceAnalysis.PERIOD)),
            in.get(SurveillanceAnalysis.WINDOW),
            in.get(SurveillanceAnalysis.THRESHOLDS),
            in.find(SurveillanceAnalysis.CENSUS).orElse(""),
            in.find(SurveillanceAnalysis.TALLY).orElse(""),
            groups.stream()
                .map(group -> new Chart.Periods.Series(group.heading(), group.population(), group.table().stream().map(row -> row.marked(isComplete(row, in))).toList()))
                .toList()));
  }

  /** An edition of 0.1.0 does not say, and there it follows from the last day. */
  private boolean isComplete(PeriodCounts row, Presentation in) {
    return requireNonNullElse(row.complete(), in.get(SurveillanceAnalysis.PERIOD).endsBy(row.period(), requireNonNull(until)));
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    groups.stream()
        .filter(group -> !group.table().isEmpty())
        .forEach(group -> new SurveillanceMask(group, requireNonNull(until), mask, in).apply());
  }
}
