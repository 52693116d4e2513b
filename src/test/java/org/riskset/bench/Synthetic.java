package org.riskset.bench;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.riskset.Client;
import org.riskset.base.Words;

/**
 * The benchmark's cohorts. Each patient is drawn from a stream of their own, seeded by their
 * number.
 */
enum Synthetic {
  /**
   * One row a patient and three competing outcomes, in the mix of Portugal's 2020 COVID-19 cohort
   * (Ribeiro 2022, table 3.1).
   */
  NATIONAL(360_914, "id,confirmed,ended,outcome,sex,age,region"),
  /** About ten intervals a patient, and eight covariates of which four change. */
  CLINIC(
      100_000, "id,start,stop,status,age,sex,diabetes,bmi,systolic,creatinine,cholesterol,treated"),
  /** Some are cured, and no two times are alike. */
  CURE(3000, "id,time,status,age,treated");

  private static final LocalDate FIRST_DAY = LocalDate.of(2020, 3, 2);
  private static final int LAST_DAY = 304;
  private static final String[] REGIONS = {
    "Norte", "Centro", "LVT", "Alentejo", "Algarve", "Madeira", "Acores"
  };
  private static final int[] BY_REGION = {190341, 43890, 109315, 8703, 6385, 577, 1703};
  private static final int[] AGES = {0, 21, 61, 71, 81, 105};
  private static final int[] BY_AGE = {57892, 219691, 34031, 22462, 26838};
  private static final double[] FATALITY = {0.00005, 0.001, 0.014, 0.055, 0.135};

  final int patients;
  private final String header;

  Synthetic(int patients, String header) {
    this.patients = patients;
    this.header = header;
  }

  String definition() {
    return Client.resource("bench/" + Words.of(this) + "-definition.json");
  }

  String mapping() {
    return Client.resource("bench/" + Words.of(this) + "-mapping.json");
  }

  /** The patients numbered from one number up to another, as CSV. */
  String file(int from, int to) {
    StringBuilder file = new StringBuilder(header).append('\n');
    for (int patient = from; patient < to; patient++) {
      SplittableRandom random = new SplittableRandom(patient).split();
      List<List<?>> rows =
          switch (this) {
            case NATIONAL -> List.of(national(random));
            case CLINIC -> clinic(random);
            case CURE -> List.of(cure(random));
          };
      for (List<?> row : rows) {
        file.append('P').append(patient);
        row.forEach(cell -> file.append(',').append(cell));
        file.append('\n');
      }
    }
    return file.toString();
  }

  private static List<?> national(SplittableRandom random) {
    int band = choose(random, BY_AGE);
    int region = choose(random, BY_REGION);
    boolean male = random.nextDouble() < 0.446;
    double fatality =
        FATALITY[band] * (male ? 1.2 : 0.85) * (region == 1 || region == 2 ? 1.15 : 0.9);
    int day =
        (int)
            (random.nextDouble() < 0.82
                ? LAST_DAY - 110 + triangular(random, 75, 109)
                : random.nextDouble(LAST_DAY - 110));
    double fate = random.nextDouble() / fatality;
    int end =
        day
            + (fate < 1.08
                ? 1 + (int) Math.exp(random.nextGaussian(2, 0.85))
                : Math.min(
                    43, 9 + (int) (3.6 * (random.nextExponential() + random.nextExponential()))));
    String outcome =
        end > LAST_DAY
            ? "active"
            : fate < 1 ? "covidDeath" : fate < 1.08 ? "otherDeath" : "recovery";
    return List.of(
        FIRST_DAY.plusDays(day),
        FIRST_DAY.plusDays(Math.min(end, LAST_DAY)),
        outcome,
        male ? "M" : "F",
        random.nextInt(AGES[band], AGES[band + 1]),
        REGIONS[region]);
  }

  private static List<List<?>> clinic(SplittableRandom random) {
    double age = round(random.nextGaussian(62, 11), 10);
    int male = random.nextInt(2);
    int diabetes = random.nextDouble() < 0.3 ? 1 : 0;
    double bmi = round(random.nextGaussian(28, 4), 10);
    double systolic = random.nextGaussian(140, 15);
    double creatinine = Math.exp(random.nextGaussian(0, 0.25));
    double cholesterol = random.nextGaussian(200, 30);
    int horizon = random.nextInt(200, 4001);
    int treated = 0;
    List<List<?>> rows = new ArrayList<>();
    for (long start = 0; start < horizon; ) {
      double risk =
          0.04 * (age - 62)
              + 0.3 * male
              + 0.45 * diabetes
              + 0.01 * (bmi - 28)
              + 0.012 * (systolic - 140)
              + 0.6 * (creatinine - 1)
              + 0.002 * (cholesterol - 200)
              - 0.35 * treated;
      long death = start + (long) Math.ceil(random.nextExponential() / (0.00011 * Math.exp(risk)));
      long stop = Math.min(death, Math.min(horizon, start + random.nextInt(90, 271)));
      rows.add(
          List.of(
              start,
              stop,
              stop == death ? 1 : 0,
              age,
              male == 1 ? "M" : "F",
              diabetes,
              bmi,
              Math.round(systolic),
              round(creatinine, 100),
              Math.round(cholesterol),
              treated));
      start = stop == death ? horizon : stop;
      treated |= random.nextDouble() < 0.08 ? 1 : 0;
      systolic += random.nextGaussian(0, 5);
      creatinine *= Math.exp(random.nextGaussian(0, 0.05));
      cholesterol += random.nextGaussian(0, 8);
    }
    return rows;
  }

  private static List<?> cure(SplittableRandom random) {
    double age = round(random.nextGaussian(60, 10), 10);
    int treated = random.nextInt(2);
    boolean susceptible =
        random.nextDouble() < 1 / (1 + Math.exp(-0.5 - 0.03 * (age - 60) + 0.7 * treated));
    double failure =
        susceptible
            ? 2
                * Math.pow(
                    random.nextExponential() / Math.exp(0.02 * (age - 60) - 0.4 * treated), 1 / 1.3)
            : Double.POSITIVE_INFINITY;
    double lost = random.nextDouble(1, 15);
    return List.of(
        round(0.001 + Math.min(failure, lost), 1e6), failure < lost ? 1 : 0, age, treated);
  }

  private static int choose(SplittableRandom random, int[] sizes) {
    int index = 0;
    for (int left = random.nextInt(Arrays.stream(sizes).sum()); left >= sizes[index]; index++) {
      left -= sizes[index];
    }
    return index;
  }

  /** Between 0 and an end, and likeliest at a peak. */
  private static double triangular(SplittableRandom random, double peak, double end) {
    double area = random.nextDouble() * end;
    return area < peak ? Math.sqrt(area * peak) : end - Math.sqrt((end - area) * (end - peak));
  }

  private static double round(double value, double perUnit) {
    return Math.round(value * perUnit) / perUnit;
  }
}
