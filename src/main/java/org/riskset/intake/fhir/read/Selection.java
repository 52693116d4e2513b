package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.mapping.Selector;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.read.Match.Mark;
import org.riskset.intake.fhir.resource.Coding;
import org.riskset.intake.fhir.resource.References;
import org.riskset.intake.fhir.resource.Resource;
import org.riskset.intake.fhir.resource.ResourceSink;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/**
 * The pass over a file, which keeps what the mapping selects and hands it to a {@link PatientJoin}.
 */
final class Selection implements ResourceSink {
  /** Starts what stands for the id of a Patient that has none. No id may have this character. */
  static final String NO_ID = "\u0001";

  private static final Set<String> UNCONFIRMED =
      Set.of("provisional", "differential", "unconfirmed");
  private static final Resource.Element NO_TIME = new Resource.Element("", "");
  private static final int MOST_UNITS = 20;

  private final FhirMapping mapping;
  private final Definition definition;
  private final PatientJoin join;
  private final FhirNotes notes;
  private final Progress progress;
  private final Map<ResourceType, List<Use>> usesOfType = new EnumMap<>(ResourceType.class);
  private final Map<String, Map<String, Integer>> unitsOfUse = new HashMap<>();
  private final LongStream.Builder idHashes = LongStream.builder();
  private long copy;

  Selection(
      FhirMapping mapping,
      Definition definition,
      PatientJoin join,
      FhirNotes notes,
      Progress progress) {
    this.mapping = mapping;
    this.definition = definition;
    this.join = join;
    this.notes = notes;
    this.progress = progress;
    mapping
        .types()
        .forEach(
            type ->
                usesOfType.put(
                    type, mapping.uses().stream().filter(use -> use.selects(type)).toList()));
  }

  static boolean isId(String patient) {
    return !patient.startsWith(NO_ID);
  }

  /** The 64-bit FNV-1a hash of an id. */
  static long hash(String id) {
    return id.chars()
        .asLongStream()
        .reduce(0xcbf29ce484222325L, (sum, next) -> (sum ^ next) * 0x100000001b3L);
  }

  /** The hashes of the Patients' ids, in order. The file must have been read. */
  long[] idHashes() {
    return idHashes.build().sorted().toArray();
  }

  /** Returns the commonest unit of a covariate's Observations, or a blank. */
  String usualUnit(Use use) {
    return unitsOfUse.getOrDefault(use.key(), Map.of()).entrySet().stream()
        .max(
            Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse("");
  }

  @Override
  public void resource(Resource resource) {
    progress.reading(++copy);
    ResourceType type = ResourceType.named(resource.type());
    if (type == ResourceType.PATIENT && resource.container() == null) {
      patient(resource);
    } else if (type != null && type != ResourceType.PATIENT && usesOfType.containsKey(type)) {
      select(resource, type);
    } else if (resource.type().equals(ResourceType.MEDICATION) && resource.container() == null) {
      medication(resource);
    }
  }

  private void patient(Resource resource) {
    List<ResourceValue> ids = mapping.id() == null ? List.of() : mapping.id().of(resource.json());
    String id = mapping.id() == null ? resource.id() : ids.size() == 1 ? ids.get(0).text() : "";
    id = Match.clipped(id);
    Match base = withModifier(Match.of(resource, copy), resource);
    if (id.isEmpty()) {
      id = NO_ID + base.identity();
      base = base.marked(ids.size() > 1 ? Mark.SEVERAL_IDS : Mark.NO_ID, "");
    }
    idHashes.add(hash(id));
    List<Match> own = new ArrayList<>();
    for (Use use : mapping.uses()) {
      ofPatient(resource, base, use).forEach(own::add);
      if (use.kind() == Use.Kind.IDENTIFIER
          && definition.protocol().requireIdentifier(use.name()).unique()) {
        for (ResourceValue value : requireNonNull(use.field()).of(resource.json())) {
          join.holds(id, use.name(), value.text(), base);
        }
      }
    }
    join.patient(id, References.keysOf(resource), replacement(resource), own);
  }

  private static Stream<Match> ofPatient(Resource resource, Match base, Use use) {
    JsonNode json = resource.json();
    if (use.kind() == Use.Kind.PATIENT) {
      Resource.Element born = new Resource.Element("birthDate", json.path("birthDate").asText());
      return Stream.of(base.used(use, "", born, ResourceValue.ABSENT));
    }
    if (use.field() != null) {
      return use.field().of(json).stream().map(value -> base.used(use, "", NO_TIME, value));
    }
    if (!use.selects(ResourceType.PATIENT)) {
      return Stream.empty();
    }
    Resource.Element died = resource.time(ResourceType.PATIENT);
    Match death = base.used(use, "", died, ResourceValue.ABSENT);
    String flag = json.path("deceasedBoolean").asText();
    return Stream.of(
        !died.text().isEmpty() || flag.equals("true")
            ? death
            : death.with(Match.STATUS, flag.isEmpty() ? Withdrawals.NO_DEATH : Withdrawals.ALIVE));
  }

  /** Returns the key of the Patient that replaces this one, or a blank. */
  private static String replacement(Resource patient) {
    return patient
        .json()
        .path("link")
        .valueStream()
        .filter(link -> link.path("type").asText().equals("replaced-by"))
        .map(link -> References.key(link.path("other"), patient.type()))
        .findFirst()
        .orElse("");
  }

  private static Match withModifier(Match match, Resource resource) {
    JsonNode modifier = resource.json().path("modifierExtension");
    return modifier.isEmpty()
        ? match
        : match.marked(Mark.MODIFIER_EXTENSION, modifier.path(0).path("url").asText());
  }

  private List<Use> usesOf(ResourceType type) {
    return usesOfType.getOrDefault(type, List.of());
  }

  private static @Nullable Coding find(Use use, ResourceType type, List<Coding> codings) {
    for (Selector selector : use.selectors()) {
      Coding found = selector.type() == type ? selector.find(codings) : null;
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private void medication(Resource resource) {
    List<Coding> codings = Coding.all(resource.json().path("code"));
    Map<String, String> codeOfUse = new HashMap<>();
    for (ResourceType type : usesOfType.keySet()) {
      for (Use use : type.namesMedication() ? usesOf(type) : List.<Use>of()) {
        Coding found = find(use, type, codings);
        if (found != null) {
          codeOfUse.put(use.key(), found.token());
        }
      }
    }
    join.medication(References.keysOf(resource), codeOfUse);
  }

  private void select(Resource resource, ResourceType type) {
    List<Coding> codings = resource.codings(type);
    String medication =
        References.key(resource.json().path("medicationReference"), ResourceType.MEDICATION);
    Optional<Resource> inner =
        medication.startsWith("#") ? resource.contained(medication) : Optional.empty();
    if (inner.isPresent()) {
      codings = Coding.all(inner.get().json().path("code"));
      medication = "";
    }
    Resource.Element misshapen = resource.misshapenConcept(type);
    List<Match> found = new ArrayList<>(0);
    for (Use use : usesOf(type)) {
      int before = found.size();
      match(resource, type, use, codings, found);
      if (found.size() == before && misshapen != null) {
        found.add(
            matchOf(resource, type, use, "", ResourceValue.ABSENT)
                .marked(Mark.MISSHAPEN_CODE, misshapen.name()));
      } else if (found.size() == before && !medication.isEmpty() && hasPatient(resource)) {
        join.ofMedication(
            medication,
            resource.subjectKey(),
            matchOf(resource, type, use, "", ResourceValue.ABSENT));
      }
    }
    if (found.isEmpty()) {
      noteVersion(resource);
    } else if (hasPatient(resource)) {
      found.forEach(match -> join.ofPatient(resource.subjectKey(), match));
    }
  }

  /** Adds the resource's match, or else those of its components. */
  private void match(
      Resource resource, ResourceType type, Use use, List<Coding> codings, List<Match> found) {
    Coding whole = find(use, type, codings);
    ResourceValue own =
        whole == null ? ResourceValue.ABSENT : ResourceValue.valueOf(resource.json());
    int before = found.size();
    for (JsonNode component :
        own.isAbsent() ? resource.json().path("component") : List.<JsonNode>of()) {
      Coding part = find(use, type, Coding.all(component.path("code")));
      if (part != null) {
        found.add(matchOf(resource, type, use, part.token(), ResourceValue.valueOf(component)));
      }
    }
    if (whole != null && found.size() == before) {
      boolean panel =
          own.isAbsent()
              && resource.json().has("component")
              && !resource.json().has("dataAbsentReason");
      ResourceValue value =
          panel
              ? new ResourceValue(ResourceValue.Kind.UNSUPPORTED, "component", "", List.of())
              : own;
      found.add(matchOf(resource, type, use, whole.code().isEmpty() ? "" : whole.token(), value));
    }
  }

  private Match matchOf(
      Resource resource, ResourceType type, Use use, String code, ResourceValue value) {
    boolean measured = use.kind() == Use.Kind.MEASURE;
    Match match =
        Match.of(resource, copy)
            .used(use, code, resource.time(type), measured ? value : ResourceValue.ABSENT);
    if (measured && value.kind() == ResourceValue.Kind.NUMBER && match.counts()) {
      Map<String, Integer> units = unitsOfUse.computeIfAbsent(use.key(), none -> new HashMap<>());
      if (units.size() < MOST_UNITS || units.containsKey(value.unit())) {
        units.merge(value.unit(), 1, Integer::sum);
      }
    }
    return withModifier(
        UNCONFIRMED.contains(resource.verification()) ? match.marked(Mark.UNCONFIRMED, "") : match,
        resource);
  }

  /** A later version that is not selected replaces an earlier one that was. */
  private void noteVersion(Resource resource) {
    JsonNode meta = resource.meta();
    boolean mayBeLater =
        meta.has("versionId")
            ? !meta.get("versionId").asText().equals("1")
            : meta.has("lastUpdated");
    if (mayBeLater && resource.hasIdentity()) {
      join.ofPatient(resource.subjectKey(), Match.of(resource, copy));
    }
  }

  /** Whether it can be given to a patient. If not, it is counted or is a problem. */
  private boolean hasPatient(Resource resource) {
    String key = resource.subjectKey();
    if (References.isOfOtherType(key, ResourceType.PATIENT.toString())) {
      notes.add(FhirNotes.Case.NOT_OF_PATIENT);
      return false;
    }
    if (!key.isEmpty() && !key.startsWith("#") && !References.isOtherSearch(key)) {
      return true;
    }
    if (resource.whyNotCounted().isEmpty()) {
      Message why =
          Message.of(
              "It does not refer to a Patient by a URL or an identifier. Give it a subject, such as Patient/17.");
      join.unplaced(Match.of(resource, copy).problem(-1, null, Reason.BLANK_ID, why));
    }
    return false;
  }

  /** The line may hide an outcome, so its patient is left out if the start of it names one. */
  @Override
  public void broken(Resource part, Message why) {
    boolean isPatient = part.type().equals(ResourceType.PATIENT.toString());
    String key =
        isPatient ? References.keysOf(part).stream().findFirst().orElse("") : part.subjectKey();
    join.broken(
        Problem.shortened(key),
        Problem.ofLine(part.file(), part.line(), Reason.MISSHAPEN_ROW, why));
  }

  @Override
  public void deleted(String key) {
    join.deleted(key);
  }
}
