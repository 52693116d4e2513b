package org.riskset.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.db.Digest;
import org.riskset.log.append.EventLog;
import org.riskset.log.erasure.Erasure;
import org.riskset.log.erasure.Erasures;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.Head;

@QuarkusTest
class CheckpointTest {
  @Inject EventLog log;
  @Inject LogReader reader;
  @Inject LiveCohorts live;
  @Inject Checkpoints store;
  @Inject Erasures erasures;
  @Inject MemoryCache cache;
  private Client cohort;

  @BeforeEach
  void saveThreeBlocks() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        IntStream.range(0, 2 * TimelineBlock.SIZE + 7)
            .mapToObj(i -> Events.entry("João " + i, i % 9))
            .toArray(String[]::new));
    cohort.append(
        Events.event("change", "João 3", 10, "'covariates': {'drug': 'B', 'age': null}"),
        Events.death("João 3", 20),
        Events.retraction(9));
    live.current(head()).save(store);
  }

  private Head head() {
    return log.head(cohort.id());
  }

  private void checkAgainstTheReplay() {
    Snapshot restored = Snapshot.restore(store, reader, head()).orElseThrow();
    Snapshot replayed = live.replay(head());
    for (int key = 0; key < replayed.keys(); key++) {
      assertThat(restored.timeline(key)).isEqualTo(replayed.timeline(key));
      assertThat(restored.id(key)).isEqualTo(replayed.id(key));
    }
    assertThat(restored.latest()).isEqualTo(replayed.latest());
  }

  @Test
  void whatIsRestoredIsTheReplayBeforeAndAfterLaterEvents() {
    checkAgainstTheReplay();
    long position = cohort.append(Events.death("João 1500", 30), Events.entry("new", 2));
    checkAgainstTheReplay();
    live.current(head()).save(store);
    assertThat(store.position(head(), BuildDigest.VALUE)).isEqualTo(position);
    checkAgainstTheReplay();
  }

  @Test
  void otherCodeIgnoresIt() {
    assertThat(store.position(head(), Digest.of("another build"))).isZero();
  }

  @Test
  void anErasureDropsItAndAnOlderSnapshotCannotBringItBack() {
    Snapshot before = live.current(head());
    erasures.erase(cohort.id(), "João 3", new Erasure.Request("admin", "admin", "asked"));
    before.save(store);
    assertThat(Snapshot.restore(store, reader, head())).isEmpty();
  }

  @Test
  void whileOneNodeMakesACheckpointNoOtherLoadsTheCohort() {
    cohort.append(Events.entry("new", 2));
    cache.forget(MemoryCache.Key.root(head().key()));
    Checkpointer other = new Checkpointer(log, reader, live, store, 1);
    assertThat(store.makeAlone(head(), () -> assertThat(other.saveIfDue(head())).isFalse()))
        .isTrue();
    assertThat(cache.cohorts()).doesNotContain(head().key());
    assertThat(other.saveIfDue(head())).isTrue();
    assertThat(store.position(head(), BuildDigest.VALUE)).isEqualTo(head().position());
  }

  @Test
  void eachSitesViewCountsInTheBudgetWithItsArrays() {
    cohort.grant("analyst", "north").read("analyses/kaplan-meier");
    cohort.grant("analyst", "south").read("analyses/kaplan-meier");
    // Three chunks, each with two arrays of 1,024 references of four bytes.
    assertThat(cache.all(head().key(), SiteView.class))
        .hasSize(2)
        .allMatch(view -> view.bytes() >= 3 * 2 * 1024 * 4);
  }
}
