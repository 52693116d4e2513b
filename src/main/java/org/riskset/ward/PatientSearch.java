package org.riskset.ward;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;

/** Finds enrolled patients at the caller's sites, by their ids and identifiers. */
@Singleton
public final class PatientSearch {
  private static final int MOST_WORDS = 12;
  private static final int MOST_DUPLICATES = 5;

  /** Particles of Portuguese and other surnames, which say nothing of who someone is. */
  private static final Set<String> PARTICLES =
      Set.of("da", "das", "de", "do", "dos", "e", "d", "del", "van", "von");

  /** The best matches, and how many there are in all. */
  public record Found(List<ListedPatient> patients, int total) {}

  private record Hit(int key, int score) {}

  private final LiveCohorts live;
  private final AccessRecord record;

  PatientSearch(LiveCohorts live, AccessRecord record) {
    this.live = live;
    this.record = record;
  }

  /**
   * Every word of the text must match a word of the patient's: whole, as its start, or with one
   * wrong letter. A wrong digit is never forgiven, since it would find another patient.
   */
  public Found search(Caller caller, Head head, String text, int most) {
    caller.require(Permission.READ_PATIENTS);
    List<String> words = text.length() > Text.LONGEST_LINE ? null : SearchWords.words(text);
    if (words == null || words.size() > MOST_WORDS) {
      throw Refusal.tooLarge(
          "A search has at most %s characters and %s words.", Text.LONGEST_LINE, MOST_WORDS);
    }
    Snapshot snapshot = live.current(head);
    FirstFew<Hit> hits =
        new FirstFew<>(
            most, Comparator.comparingInt((Hit hit) -> -hit.score()).thenComparingInt(Hit::key));
    List<SearchWords.Sought> parts = words.stream().map(SearchWords.Sought::of).toList();
    SearchWords.Sought joined = SearchWords.Sought.of(String.join("", words));
    int[] scores = new int[Snapshot.BLOCK];
    int[] scratch = new int[Snapshot.BLOCK];
    for (int block = 0; block < snapshot.blocks() && !words.isEmpty(); block++) {
      if (!score(wordsOf(snapshot, block), parts, joined, scores, scratch)) {
        continue;
      }
      for (int slot = 0; slot < scores.length; slot++) {
        int key = block * Snapshot.BLOCK + slot;
        if (scores[slot] > 0
            && (caller.sites().areAll()
                || caller.sites().include(requireNonNull(snapshot.timeline(key))))) {
          hits.add(
              new Hit(
                  key,
                  scores[slot] == wholeMatch(parts)
                          && snapshot.id(key).equalsIgnoreCase(text.strip())
                      ? Integer.MAX_VALUE
                      : scores[slot]));
        }
      }
    }
    return new Found(
        listed(caller, snapshot, hits.inOrder().map(Hit::key), "search"), hits.count());
  }

  /** The score of a text that is all of an id or an identifier. It beats any match of its words. */
  private static int wholeMatch(List<SearchWords.Sought> parts) {
    return SearchWords.EXACT * parts.size() + 1;
  }

  private static SearchWords wordsOf(Snapshot snapshot, int block) {
    return snapshot.ofBlock(
        block,
        SearchWords.class,
        "",
        () ->
            new SearchWords(
                Snapshot.BLOCK, slot -> texts(snapshot, block * Snapshot.BLOCK + slot)));
  }

  private static Stream<String> texts(Snapshot snapshot, int key) {
    if (!snapshot.isIdentified(key)) {
      return Stream.empty();
    }
    PatientCard card = snapshot.card(key);
    return Stream.of(
            Stream.of(snapshot.id(key)), card.formerIds().stream(), card.identifiers().stream())
        .flatMap(some -> some);
  }

  /** Scores the patients of one block, and says whether any may have matched. */
  private static boolean score(
      SearchWords index,
      List<SearchWords.Sought> parts,
      SearchWords.Sought joined,
      int[] total,
      int[] one) {
    Arrays.fill(total, 0);
    boolean all = true;
    for (int part = 0; part < parts.size() && all && parts.size() > 1; part++) {
      Arrays.fill(one, 0);
      all = index.score(parts.get(part), one);
      for (int slot = 0; slot < total.length; slot++) {
        total[slot] =
            one[slot] == 0 || (part > 0 && total[slot] == 0) ? 0 : total[slot] + one[slot];
      }
    }
    Arrays.fill(one, 0);
    boolean whole = index.score(joined, one);
    for (int slot = 0; whole && slot < total.length; slot++) {
      total[slot] =
          one[slot] == SearchWords.EXACT ? wholeMatch(parts) : Math.max(total[slot], one[slot]);
    }
    return whole || (all && parts.size() > 1);
  }

  /** Finds the patients who have this birth date and a name like one of these identifiers. */
  public List<ListedPatient> likelyDuplicates(
      Caller caller, Head head, Map<String, String> identifiers, long born) {
    caller.require(Permission.READ_PATIENTS);
    Snapshot snapshot = live.current(head);
    Protocol protocol = snapshot.definition().protocol();
    List<String> name = nameWords(protocol, identifiers);
    Stream<Integer> keys =
        IntStream.range(0, name.isEmpty() ? 0 : snapshot.keys())
            .filter(
                key ->
                    snapshot.isIdentified(key)
                        && requireNonNull(snapshot.timeline(key)).born() == born)
            .filter(key -> caller.sites().include(requireNonNull(snapshot.timeline(key))))
            .filter(
                key ->
                    areAlike(
                        name, nameWords(protocol, snapshot.card(key).identifiersByName(protocol))))
            .limit(MOST_DUPLICATES)
            .boxed();
    return listed(caller, snapshot, keys, "likely duplicates");
  }

  /** The words of the first name-like identifier. A later one may be the mother's. */
  private static List<String> nameWords(Protocol protocol, Map<String, String> identifiers) {
    return protocol.first(Identifier.Kind.NAME, identifiers).stream()
        .flatMap(name -> SearchWords.words(name).stream())
        .filter(word -> !PARTICLES.contains(word))
        .distinct()
        .toList();
  }

  /**
   * Two names are alike if they share two words, or all of the shorter, allowing a wrong letter.
   */
  private static boolean areAlike(List<String> first, List<String> second) {
    long shared =
        first.stream()
            .filter(
                word ->
                    second.stream()
                        .anyMatch(
                            other -> SearchWords.isOneSlipAway(word, other, 0, other.length())))
            .count();
    return shared > 0 && shared >= Math.min(2, Math.min(first.size(), second.size()));
  }

  private List<ListedPatient> listed(
      Caller caller, Snapshot snapshot, Stream<Integer> keys, String why) {
    List<ListedPatient> patients = keys.map(key -> ListedPatient.of(snapshot, key)).toList();
    record.addList(
        caller,
        AccessRecord.Action.READ_PATIENTS,
        snapshot.head(),
        ListedPatient.keys(patients.stream()),
        why);
    return patients;
  }
}
