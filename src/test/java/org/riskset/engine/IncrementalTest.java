package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.cohort.Ward;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.rows.tally.IncrementalTally;

/** Over random histories, what is maintained equals a replay. */
class IncrementalTest {
  private static final List<String> QUESTIONS =
      List.of(
          "kaplan-meier?by=drug",
          "kaplan-meier?by=site,relapse&scale=entry",
          "kaplan-meier?where=age>=60&from=4&unit=weeks",
          "kaplan-meier?where=drug=A&by=old&from=12&inexact=midpoint",
          "kaplan-meier?event=relapse&recurrent=true&scale=calendar",
          "kaplan-meier?by=firstDrug&scale=age&missing=impute&inexact=exclude",
          "log-rank?by=drug&strata=old&cutoff=2020-01-25",
          "nelson-aalen?by=drug&event=relapse&recurrent=true",
          "mean-count?by=drug&event=relapse",
          "mean-count?by=firstDrug&event=relapse,death&adjust=age&contrast=true&times=9,20",
          "kaplan-meier?by=firstDrug&adjust=age&contrast=true&horizon=20",
          "cumulative-incidence?by=drug&landmark=5&adjust=old&contrast=true&times=12,20",
          "hazard?by=old",
          "states?states=relapse&by=drug&horizon=20",
          "states?states=drug&landmark=4&lag=drug=2&times=5,15",
          "kaplan-meier?by=drug&landmark=6&missing=impute",
          "rates?by=drug,old&lag=drug=9,old=4&where=age>=58",
          "nelson-aalen?by=relapse&lag=relapse=30&landmark=20",
          "cumulative-incidence?states=drug&transition=A,B&scale=state&from=2&where=old=no",
          "cox?states=drug&transition=A,death&terms=age&lag=age=3",
          "life-table?width=7&by=drug",
          "rates?by=drug&breaks=0,5,50",
          "cumulative-incidence?by=firstDrug&event=relapse",
          "gray?by=firstDrug",
          "turnbull?by=firstDrug",
          "summary?by=drug&from=3",
          "baseline-table?by=drug&variables=age,old,site",
          "summary?event=relapse&inexact=midpoint",
          "surveillance?period=day&by=old&census=drug&tally=drug",
          "surveillance?census=site&cutoff=2020-01-25",
          "cox?terms=drug,age,relapse",
          "cox?terms=spline(age),drug&knots=3&varying=drug&cluster=firstDrug",
          "cox?terms=age&frailty=firstDrug",
          "parametric?terms=firstDrug&inexact=midpoint",
          "cox/proportionality?terms=age&transform=rank",
          "cox/validation?terms=age&landmark=4&times=9&holdout=firstDrug=B&bins=3",
          "cox/prediction?terms=age,firstDrug&standardise=firstDrug&times=5,9&contrast=true",
          "cox/incidence?terms=age&landmark=4&profile=age=60&times=9&bootstrap=0",
          "cox?terms=age&strata=site&missing=impute&event=death,discharge&ties=breslow");

  @Property(tries = 12, seed = "2020", shrinking = ShrinkingMode.OFF)
  void maintainedAnswersEqualReplayedOnes(@ForAll long seed, @ForAll boolean passive) {
    RandomCohort cohort = new RandomCohort(passive ? Ward.PASSIVE : Ward.ACTIVE, seed);
    MemoryCache cache = new MemoryCache(Long.MAX_VALUE);
    Map<String, Map<String, Map<String, Double>>> estimates = new HashMap<>();
    cohort.disturb(400);
    for (int round = 0; round < 15; round++) {
      cohort.disturb(round % 3 == 0 ? 60 : 4);
      Snapshot followed = cohort.follow();
      Snapshot replayed = cohort.replay();
      for (String text : QUESTIONS) {
        Question question = Question.parse(text);
        Answer maintained =
            question.answer(followed, cache, estimates.computeIfAbsent(text, t -> new HashMap<>()));
        ObjectNode expected = question.answer(replayed).json();
        expected.remove("computed");
        expected
            .findParents("iterations")
            .forEach(model -> ((ObjectNode) model).remove("iterations"));
        Matching.check(maintained.json(), expected, 1e-6, text);
        boolean recounts = passive && text.startsWith("su");
        if (round > 0 && !recounts && !text.contains("site") && !text.contains("impute")) {
          assertThat(maintained.computed()).as(text).isEqualTo(Answer.Computed.INCREMENTAL);
        }
      }
      for (IncrementalTally<?> view : cache.all(1, IncrementalTally.class)) {
        assertThat(view.agreesWith(followed, replayed)).isTrue();
      }
    }
  }

  @Test
  void evictedStateIsMadeAgain() {
    RandomCohort cohort = new RandomCohort(Ward.ACTIVE, 1);
    cohort.disturb(200);
    Snapshot snapshot = cohort.follow();
    MemoryCache cache = new MemoryCache(1);
    Function<String, Answer.Computed> ask =
        text -> Question.parse(text).answer(snapshot, cache, new HashMap<>()).computed();
    assertThat(
            Stream.of("kaplan-meier", "kaplan-meier", "kaplan-meier?by=drug", "kaplan-meier")
                .map(ask))
        .containsExactly(
            Answer.Computed.FULL,
            Answer.Computed.INCREMENTAL,
            Answer.Computed.FULL,
            Answer.Computed.FULL);
  }
}
