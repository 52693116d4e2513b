package org.riskset.app.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.protocol.Visit;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.web.cohort.CohortTemplate;

/**
 * A made-up clinic with a morning's work waiting: visits that are due or overdue, a failed call, a
 * query, a patient who was enrolled twice, and a ward round. It follows the chronic-disease
 * template.
 */
final class SyntheticClinic {
  /** A note to post, once the events are recorded. */
  record Note(String patient, String kind, String text, @Nullable String field) {
    ObjectNode json() {
      ObjectNode json = Json.object().put("kind", kind).put("text", text);
      return field == null ? json : json.put("field", field);
    }
  }

  static final ZoneId ZONE = ZoneId.of("Europe/Lisbon");
  private static final int PATIENTS = 60;

  /** The days since entry of the first patients, whose visit is due today. */
  private static final List<Integer> DUE = List.of(365, 182, 91, 30, 547, 365, 30, 182);

  /** The same for the next patients, whose last visit's window has closed. */
  private static final List<Integer> OVERDUE = List.of(215, 112, 45, 410, 590, 230);

  /** The same for those on the ward. Their stay is in no visit's window. */
  private static final List<Integer> ADMITTED = List.of(130, 250, 460, 140, 270, 480, 60, 300);

  private static final List<String> SITES = List.of("North clinic", "South clinic");

  /** Women and men, in turn. */
  private static final List<String> GIVEN_NAMES =
      List.of(
          "Ana", "Bruno", "Carla", "Duarte", "Elisa", "Filipe", "Graça", "Hugo", "Inês", "João");

  private static final List<String> SURNAMES =
      List.of("Exemplo", "Fictício", "Inventado", "Amostra", "Simulado", "Imaginário");

  static final List<Note> NOTES =
      List.of(
          new Note(id(DUE.size()), "attempt", "No answer. Left a message to ring back.", null),
          new Note(id(1), "query", "Please check the height against the paper record.", "height"));

  private final Random random = new Random(2024);
  private final ArrayNode events = Json.object().arrayNode();
  private final List<Visit> visits = DefinitionJson.read(definition()).protocol().visits();
  private final LocalDate today;

  private SyntheticClinic(LocalDate today) {
    this.today = today;
  }

  static ObjectNode definition() {
    return CohortTemplate.CHRONIC
        .definition(Language.EN)
        .put("id", "clinic")
        .put("name", "Synthetic clinic")
        .put("description", "Synthetic data: every patient, name and number is made up.")
        .put("timeZone", ZONE.getId());
  }

  /** Generates the events. Their dates depend on the day, and their number does not. */
  static ArrayNode events(LocalDate today) {
    SyntheticClinic clinic = new SyntheticClinic(today);
    for (int index = 0; index < PATIENTS; index++) {
      clinic.addPatient(index);
    }
    clinic.addDuplicateOfFirst();
    return clinic.events;
  }

  private static String id(int index) {
    return String.format(Locale.ROOT, "C%03d", index + 1);
  }

  private void addPatient(int index) {
    List<Integer> planned = new ArrayList<>(DUE);
    planned.addAll(OVERDUE);
    int absent = planned.size();
    planned.addAll(ADMITTED);
    boolean ordinary = index >= planned.size();
    int days = ordinary ? 40 + random.nextInt(900) : planned.get(index);
    LocalDate entered = today.minusDays(days);
    ObjectNode atEntry = enrol(index, entered);

    boolean dies = ordinary && index % 8 == 0;
    int lastDay = dies ? days * 2 / 3 : days;
    List<Attendance> attended = dueBy(lastDay);
    for (Attendance one : attended.subList(0, attended.size() - (index < absent ? 1 : 0))) {
      LocalDate seen = entered.plusDays(one.day() - random.nextInt(4));
      review(event("change", index, seen).put("visit", one.visit().name()), atEntry);
    }
    if (dies) {
      event("outcome", index, entered.plusDays(lastDay + 1)).put("outcome", "death");
    } else if (index >= absent && !ordinary) {
      admit(index);
    }
  }

  private record Attendance(Visit visit, long day) {}

  private List<Attendance> dueBy(int lastDay) {
    List<Attendance> due = new ArrayList<>();
    for (Visit visit : visits) {
      for (int repeat = 0;
          visit.due(repeat) <= lastDay && (repeat == 0 || visit.every() > 0);
          repeat++) {
        due.add(new Attendance(visit, visit.due(repeat)));
      }
    }
    due.sort(Comparator.comparingLong(Attendance::day));
    return due;
  }

  private ObjectNode event(String type, int index, LocalDate at) {
    return events.addObject().put("type", type).put("patient", id(index)).put("at", at.toString());
  }

  /** Adds an entry, and returns its values. Its telephone number cannot be dialled. */
  private ObjectNode enrol(int index, LocalDate entered) {
    boolean female = index % 2 == 0;
    boolean diabetes = index % 3 != 2;
    boolean hypertension = !diabetes || random.nextBoolean();
    int age = 42 + random.nextInt(40);
    ObjectNode entry =
        event("entry", index, entered)
            .put("born", entered.minusYears(age).minusDays(1 + random.nextInt(360)).toString())
            .put("site", SITES.get(index / 2 % 2));
    entry
        .putObject("identifiers")
        .put(
            "fullName",
            GIVEN_NAMES.get(index % 10) + " " + SURNAMES.get((index % 10 + index / 10) % 6))
        .put("hospitalNumber", "DEMO-" + (1001 + index))
        .put("phone", "000 000 " + (101 + index));
    ObjectNode values =
        entry
            .putObject("covariates")
            .put("age", age)
            .put("sex", female ? "F" : "M")
            .put("diabetes", diabetes ? "yes" : "no")
            .put("hypertension", hypertension ? "yes" : "no")
            .put("smoking", List.of("never", "former", "current").get(random.nextInt(3)))
            .put("height", (female ? 152 : 165) + random.nextInt(20))
            .put("weight", (female ? 58 : 70) + random.nextInt(35))
            .put("systolic", (hypertension ? 140 : 120) + random.nextInt(25))
            .put("diastolic", 74 + random.nextInt(22))
            .put("egfr", 50 + random.nextInt(50))
            .put("care", "outpatient");
    ArrayNode medicines = values.putArray("medicines");
    if (diabetes) {
      values.put("hba1c", (70 + random.nextInt(30)) / 10.0);
      medicines.add("metformin");
    }
    if (hypertension) {
      medicines.add("antihypertensive");
    }
    return values;
  }

  private void review(ObjectNode change, ObjectNode atEntry) {
    ObjectNode values =
        change
            .putObject("covariates")
            .put("weight", atEntry.path("weight").asInt() + (random.nextInt(50) - 35) / 10.0)
            .put("systolic", atEntry.path("systolic").asInt() - random.nextInt(18))
            .put("diastolic", atEntry.path("diastolic").asInt() - random.nextInt(10));
    if (atEntry.has("hba1c")) {
      long tenths = Math.round(atEntry.path("hba1c").asDouble() * 10) - random.nextInt(12);
      values.put("hba1c", tenths / 10.0);
    }
    if (change.path("visit").asText().equals("annual")) {
      values.put("egfr", atEntry.path("egfr").asInt() - random.nextInt(8));
    }
  }

  /** Admits a patient a few days ago, with a ward round on each day until yesterday. */
  private void admit(int index) {
    int stay = 2 + index % 3;
    event("outcome", index, today.minusDays(stay)).put("outcome", "admission");
    for (int ago = stay; ago > 0; ago--) {
      ObjectNode values =
          event("change", index, today.minusDays(ago))
              .putObject("covariates")
              .put("temperature", (364 + 4 * ago + random.nextInt(6)) / 10.0)
              .put("systolic", 115 + random.nextInt(40))
              .put("diastolic", 65 + random.nextInt(25))
              .put("glucose", 100 + 25 * ago + random.nextInt(50));
      if (ago == stay) {
        values.put("care", "ward");
      }
    }
  }

  /** Enrols the first patient again, with her name misspelt and no hospital number. */
  private void addDuplicateOfFirst() {
    ObjectNode first = (ObjectNode) events.get(0);
    ObjectNode entry =
        event("entry", PATIENTS, today.minusDays(12))
            .put("born", first.path("born").asText())
            .put("site", first.path("site").asText());
    entry
        .putObject("identifiers")
        .put("fullName", "Anna Exemplo")
        .put("phone", first.at("/identifiers/phone").asText());
    entry.putObject("covariates").put("sex", "F").set("weight", first.at("/covariates/weight"));
  }
}
