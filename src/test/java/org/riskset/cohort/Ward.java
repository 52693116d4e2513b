package org.riskset.cohort;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.History;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/** A small cohort on the date clock, and short ways to write its facts. Day 0 is 1 January 2020. */
public final class Ward {
  public static final String JSON =
      """
      {"id": "ward", "followUp": "active",
       "covariates": [
         {"name": "drug", "type": "category", "levels": ["A", "B"]},
         {"name": "age", "type": "number", "min": 0, "max": 110},
         {"name": "old", "type": "band", "of": "age", "cuts": [60], "levels": ["no", "yes"]},
         {"name": "firstDrug", "type": "baseline", "of": "drug"}],
       "outcomes": [{"name": "death", "terminal": true}, {"name": "discharge", "terminal": true},
                    {"name": "relapse", "terminal": false}]}
      """;
  public static final Definition ACTIVE = DefinitionJson.read(Json.parse(JSON));
  public static final Definition PASSIVE =
      DefinitionJson.read(Json.parse(JSON.replace("active", "passive")));

  private Ward() {}

  public static long day(int number) {
    return Ticks.of(LocalDate.of(2020, 1, 1).plusDays(number));
  }

  public static Fact entry(int at, String drug) {
    return new Fact.Entry(day(at), null, null, null, Map.of("drug", new Value.Level(drug)));
  }

  public static Fact change(int at, String drug) {
    return new Fact.Change(day(at), Map.of("drug", new Value.Level(drug)));
  }

  public static Fact contact(int at) {
    return new Fact.Contact(day(at));
  }

  public static Fact outcome(int at, String name) {
    return new Fact.Outcome(day(at), name, null);
  }

  public static Fact exit(int at) {
    return new Fact.Exit(day(at));
  }

  public static Recorded recorded(long position, Event event) {
    return new Recorded(position, event, new Recorded.Stamp(Instant.EPOCH, "test", null));
  }

  public static History history(Fact... facts) {
    return new History(
        IntStream.range(0, facts.length)
            .mapToObj(i -> recorded(i + 1, Event.of(facts[i])))
            .toList());
  }
}
