package org.riskset.method.cox;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.terms.Clustering;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/** The variance of a gamma frailty, and the test that it is 0. */
record SharedFrailty(
    @Shown(headed = "frailty variance") double variance, @Nullable ChiSquareTest test) {
  Stream<Message> sentences(Presentation in) {
    if (test == null) {
      return Stream.empty();
    }
    String label = Clustering.label(in, Clustering.FRAILTY);
    String p = Comparisons.p(in, test);
    return Stream.of(
        Comparisons.isSignificant(in, test)
            ? Message.of(
                "The hazard appears to differ by %s beyond what the terms explain: frailty variance %s (%s).",
                label, in.number(variance), p)
            : Message.of(
                "The data neither show nor rule out that the hazard differs by %s beyond what the terms explain: frailty variance %s (%s).",
                label, in.number(variance), p),
        Message.of(
            "The ratios compare patients of the same frailty, and are not averages over all patients."));
  }
}
