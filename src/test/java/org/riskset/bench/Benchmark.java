package org.riskset.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.riskset.base.Words;

/**
 * Times the packaged product beside R and PostgreSQL. docs/performance.md has the command and the
 * figures.
 */
public final class Benchmark {
  private static final String CURVES = "kaplan-meier?by=sex";
  private static final String COX = "cox?terms=sex,ageGroup,region";
  private static final String STATES = "states?by=sex";
  private static final String SPLINE = "cox?terms=sex,spline(age),region";
  private static final String FINE_GRAY = "fine-gray?terms=sex,ageGroup,region";
  private static final String CLINIC_COX =
      "cox?terms=age,sex,diabetes,bmi,systolic,creatinine,cholesterol,treated";
  private static final String CURE =
      "cure?model=semiparametric&latency=age,treated&incidence=age,treated&bootstrap=200";

  private final Stage stage;
  private final List<String> parts;
  private final Loaded tenth;
  private final Loaded national;
  private final Loaded clinic;

  private Benchmark(Stage stage, List<String> parts) throws Exception {
    this.stage = stage;
    this.parts = parts;
    var unused = new Loaded(stage, Synthetic.CLINIC, Synthetic.CLINIC.patients / 10);
    unused = new Loaded(stage, Synthetic.NATIONAL, Synthetic.NATIONAL.patients / 2);
    tenth = new Loaded(stage, Synthetic.NATIONAL, Synthetic.NATIONAL.patients / 10);
    Figures.heading("Riskset", "`COPY`", "Times as long");
    national = Imports.measure(stage, Synthetic.NATIONAL, parts.contains("imports") ? 3 : 1);
    clinic = Imports.measure(stage, Synthetic.CLINIC, parts.contains("imports") ? 3 : 1);
  }

  /** The argument lists the parts to run, separated by commas. */
  public static void main(String[] arguments) throws Exception {
    List<String> parts = List.of(arguments[0].split(",", -1));
    if (!List.of("kernels", "ward", "fhir").containsAll(parts)) {
      try (Stage stage = new Stage()) {
        new Benchmark(stage, parts).run();
      }
    }
    if (parts.contains("ward")) {
      try (Stage stage = new Stage()) {
        new StaffLists(stage).measure();
      }
    }
    if (parts.contains("fhir")) {
      try (Stage stage = new Stage("512m")) {
        new FhirImport(stage).measure();
      }
    }
    if (parts.contains("kernels")) {
      org.openjdk.jmh.Main.main(new String[] {Kernels.class.getName()});
    }
  }

  private void run() throws Exception {
    if (parts.contains("scale")) {
      scale();
    }
    if (parts.contains("fits")) {
      fits();
    }
    if (parts.contains("dashboard")) {
      new OpenDashboards(stage, national).measure();
    }
    if (parts.contains("recording")) {
      Figures.heading("Riskset", "Against", "Share");
      new Recording(stage, national).measure();
    }
  }

  private void scale() throws Exception {
    Figures.heading("360,914 patients", "A tenth", "Times as much");
    Figures.within("Import", national.importSeconds, tenth.importSeconds, 12);
    stage.stop();
    stage.start();
    var unused = memory(new Loaded(stage, Synthetic.NATIONAL, 2000));
    double small = memory(tenth);
    double large = memory(national);
    Figures.row(
        "Heap",
        Figures.figure(large / 1e6) + " MB",
        Figures.figure(small / 1e6) + " MB",
        large / small,
        "≤",
        12);
    unused = Fit.measure(stage, tenth, CURVES, 150).first();
    Figures.within(
        "Refresh of the curves",
        Fit.measure(stage, national, CURVES, 21).refresh(),
        Fit.measure(stage, tenth, CURVES, 21).refresh(),
        1.5);
    Figures.within(
        "First Cox fit",
        Fit.measure(stage, national, COX, 21).first(),
        Fit.measure(stage, tenth, COX, 21).first(),
        12);
    lookUp();
  }

  private double memory(Loaded cohort) throws Exception {
    double before = stage.heap();
    cohort.client.get("analyses/" + COX).json(200);
    return stage.heap() - before;
  }

  /** The two cohorts take turns, so that neither has the warmer JVM. */
  private void lookUp() throws Exception {
    try (Wire large = recorder(national);
        Wire small = recorder(tenth)) {
      double[][] seconds = new double[2][4001];
      for (int repeat = 0; repeat < seconds[0].length; repeat++) {
        seconds[0][repeat] = lookUp(large, national, repeat);
        seconds[1][repeat] = lookUp(small, tenth, repeat);
      }
      Figures.within(
          "Finding a patient and opening their page",
          Figures.median(seconds[0]),
          Figures.median(seconds[1]),
          1.2);
    }
  }

  private Wire recorder(Loaded cohort) throws IOException {
    return stage.wire(stage.signIn(cohort.client, "recorder") + "\r\nHX-Request: true");
  }

  private static double lookUp(Wire wire, Loaded cohort, int repeat) throws Exception {
    String base = "/cohorts/" + cohort.client.id();
    return Figures.seconds(
        1,
        once -> {
          wire.get(base + "/patients?q=P" + (10 + repeat % 300));
          wire.get(base + "/patient?id=P" + 9 * repeat);
        });
  }

  private void fits() throws Exception {
    Fit curves = Fit.measure(stage, national, CURVES, 301);
    Fit cox = Fit.measure(stage, national, COX, 21);
    Fit fineGray = Fit.measure(stage, national, FINE_GRAY, 21);
    Fit states = Fit.measure(stage, national, STATES, 21);
    Fit spline = Fit.measure(stage, national, SPLINE, 21);
    Fit intervals = Fit.measure(stage, clinic, CLINIC_COX, 5);
    Loaded cure = new Loaded(stage, Synthetic.CURE, Synthetic.CURE.patients);
    double resampled =
        Figures.seconds(
            5, repeat -> cure.client.get("analyses/" + CURE + "&seed=" + repeat).json(200));
    boolean crr = parts.contains("crr");
    Peer r =
        new Peer(
            stage.folder,
            Map.of("national", national, "tenth", tenth, "clinic", clinic, "cure", cure),
            crr);
    r.check("national-curves", national.client.read("analyses/" + CURVES));
    r.check("national-cox", national.client.read("analyses/" + COX));
    r.check("national-states", national.client.read("analyses/" + STATES));
    r.check("national-spline", national.client.read("analyses/" + SPLINE));
    r.check("tenth-fine-gray", tenth.client.read("analyses/fine-gray?terms=sex,ageGroup"));
    r.check("clinic-cox", intervals.refreshed());
    Figures.heading("Riskset", "R", "Times faster");
    print("National curves", curves, r.seconds("national-curves"), 10, 100);
    print("National Cox", cox, r.seconds("national-cox"), 20, 100);
    print("National Fine-Gray against `coxph`", fineGray, r.seconds("national-cox"), 10, 50);
    print("National states", states, r.seconds("national-states"), 20, 100);
    print("National Cox with a spline", spline, r.seconds("national-spline"), 20, 100);
    print("Clinic Cox", intervals, r.seconds("clinic-cox"), 10, 40);
    Figures.faster(
        "Cure model, 200 resamples, against 200 `coxph`", resampled, r.seconds("cure-cox"), 1);
    restart(national, COX, r);
    restart(clinic, CLINIC_COX, r);
    if (crr) {
      // crr's variance overflows at this size (docs/methods.md), so errors are held on the tenth.
      System.out.printf(
          "%n`crr` took %s. Its estimates agree, and its errors differ by %.1e at most.%n",
          Figures.time(r.seconds("national-fine-gray")),
          r.checkEstimates("national-fine-gray", fineGray.refreshed()));
    }
  }

  private static void print(String work, Fit fit, double r, double first, double refresh) {
    Figures.faster(work + ", first", fit.first(), r, first);
    Figures.faster(work + ", refresh", fit.refresh(), r, refresh);
  }

  /**
   * From the moment that the product is ready, with its JVM cold and PostgreSQL's buffers empty.
   */
  private void restart(Loaded cohort, String question, Peer r) throws Exception {
    String name = Words.of(cohort.kind);
    double seconds =
        Figures.seconds(
            3,
            repeat -> {
              stage.stop();
              stage.start();
            },
            repeat -> r.check(name + "-cox", cohort.client.read("analyses/" + question)));
    Figures.faster(
        "First Cox fit of " + name + " after a restart, against `read.csv` and `coxph`",
        seconds,
        r.seconds(name + "-read") + r.seconds(name + "-cox"),
        1);
  }
}
