package org.riskset.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a synthetic FHIR export as NDJSON, a type at a time and with the patients interleaved. The
 * resources have about the size and the mix of Synthea's: a patient has twenty encounters, each
 * with eight Observations, a Procedure, and a Condition or a MedicationRequest. A tenth of the
 * resources are at their second version.
 */
final class SyntheticExport {
  static final int VISITS = 20;

  static final String DEFINITION =
      """
      {'clock': 'date', 'outcomes': [{'name': 'death', 'terminal': true}, {'name': 'stroke', 'terminal': false}],
       'covariates': [{'name': 'sex', 'type': 'category', 'levels': ['female', 'male']}, {'name': 'systolic', 'type': 'number'},
                      {'name': 'statin', 'type': 'category', 'levels': ['no', 'yes']}]}
      """;

  /** It enrols every patient, and takes a contact and a value from each of their visits. */
  static final String MAPPING =
      """
      {"layout": "fhir", "entry": {"resource": "Encounter"}, "contacts": [{"resource": "Encounter"}],
       "outcomes": {"death": {"resource": "Patient"}, "stroke": {"resource": "Condition", "codes": ["http://snomed.info/sct|230690007"]}},
       "covariates": {"sex": {"resource": "Patient", "field": "gender"},
         "systolic": {"resource": "Observation", "codes": ["http://loinc.org|8480-6"], "unit": "mm[Hg]"},
         "statin": {"resource": "MedicationRequest", "codes": ["http://www.nlm.nih.gov/research/umls/rxnorm|314231"], "from": "no", "to": "yes"}}}
      """;

  private static final String SNOMED = "http://snomed.info/sct";
  private static final String LOINC = "http://loinc.org";
  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";
  private static final int SAMPLED_PATIENTS = 50;

  private final Random random = new Random(22);
  private final OutputStream out;
  private final int patients;
  private long bytes;

  private SyntheticExport(OutputStream out, int patients) throws IOException {
    this.out = out;
    this.patients = patients;
    for (int patient = 0; patient < patients; patient++) {
      write("Patient", id(patient, 0), patient(patient));
    }
    for (String type :
        List.of("Condition", "Encounter", "MedicationRequest", "Observation", "Procedure")) {
      for (int visit = 1; visit <= VISITS; visit++) {
        for (int patient = 0; patient < patients; patient++) {
          writeVisit(type, patient, visit);
        }
      }
    }
  }

  /**
   * Writes exactly so many bytes, the last of them blank lines, and returns the number of patients.
   */
  static int write(Path file, long size) throws IOException {
    long sample = new SyntheticExport(OutputStream.nullOutputStream(), SAMPLED_PATIENTS).bytes;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20)) {
      SyntheticExport export =
          new SyntheticExport(out, (int) (0.999 * size * SAMPLED_PATIENTS / sample));
      out.write("\n".repeat(Math.toIntExact(size - export.bytes)).getBytes(UTF_8));
      return export.patients;
    }
  }

  private static String id(int patient, int visit) {
    return new UUID(0x9E3779B97F4A7C15L * (patient + 1), 0xC2B2AE3D27D4EB4FL * (visit + 1))
        .toString();
  }

  private String anyId() {
    return new UUID(random.nextLong(), random.nextLong()).toString();
  }

  private static String time(int patient, int visit) {
    return LocalDate.of(2008, 1, 1).plusDays(patient % 1500 + visit * (100L + patient % 90))
        + "T10:15:30-03:00";
  }

  private void write(String type, String id, String elements) throws IOException {
    String line =
        "{'resourceType':'"
            + type
            + "','id':'"
            + id
            + "','meta':{'versionId':'"
            + (random.nextInt(10) == 0 ? 2 : 1)
            + "','lastUpdated':'2024-08-06T14:11:57.560-03:00','profile':['http://hl7.org/fhir/us/core/StructureDefinition/us-core-"
            + type
            + "']},"
            + elements
            + "}\n";
    byte[] json = line.replace('\'', '"').getBytes(UTF_8);
    out.write(json);
    bytes += json.length;
  }

  private static String concept(String system, Object code, String display) {
    return "{'coding':[{'system':'"
        + system
        + "','code':'"
        + code
        + "','display':'"
        + display
        + "'}],'text':'"
        + display
        + "'}";
  }

  private static String quantity(double value, String unit) {
    return "'valueQuantity':{'value':"
        + value
        + ",'unit':'"
        + unit
        + "','system':'http://unitsofmeasure.org','code':'"
        + unit
        + "'}";
  }

  private String named(String type, String display) {
    return "{'reference':'"
        + type
        + "?identifier=https://hospital.example/identifiers|"
        + anyId()
        + "','display':'"
        + display
        + "'}";
  }

  private String patient(int patient) {
    String identifiers =
        Stream.of("MR", "SS", "DL", "PPN")
            .map(
                kind ->
                    "{'type':"
                        + concept(HL7 + "v2-0203", kind, "A synthetic number")
                        + ",'system':'https://hospital.example/"
                        + kind
                        + "','value':'"
                        + anyId()
                        + "'}")
            .collect(Collectors.joining(","));
    return "'text':{'status':'generated','div':'<div>"
        + "A synthetic patient. ".repeat(60)
        + "</div>'},'identifier':["
        + identifiers
        + "],'name':[{'use':'official','family':'Sintético','given':['Paciente']}],'gender':'"
        + (patient % 2 == 0 ? "female" : "male")
        + "','birthDate':'1950-06-01',"
        + (patient % 5 == 0 ? "'deceasedDateTime':'" + time(patient, VISITS + 1) + "'," : "")
        + "'address':[{'line':['Rua de Exemplo, 100'],'city':'Recife','state':'PE','postalCode':'50000-000','country':'BR'}],'maritalStatus':"
        + concept(HL7 + "v3-MaritalStatus", "M", "Married");
  }

  private void writeVisit(String type, int patient, int visit) throws IOException {
    String at = "'" + time(patient, visit) + "'";
    String subject = "'subject':{'reference':'Patient/" + id(patient, 0) + "'},";
    String about = subject + "'encounter':{'reference':'Encounter/" + id(patient, visit) + "'},";
    String period = "{'start':" + at + ",'end':" + at + "}";
    int other = 100_000_000 + random.nextInt(200);
    switch (type) {
      case "Encounter" -> write(type, id(patient, visit), encounter(subject, period));
      case "Observation" ->
          observations(about + "'effectiveDateTime':" + at + ",'issued':" + at + ",");
      case "Procedure" ->
          write(
              type,
              anyId(),
              "'status':'completed','code':"
                  + concept(SNOMED, other, "Assessment of health and social care needs (procedure)")
                  + ","
                  + about
                  + "'performedPeriod':"
                  + period
                  + ",'location':"
                  + named("Location", "Hospital de Exemplo"));
      case "Condition" -> {
        if (visit % 2 == 0) {
          write(
              type,
              anyId(),
              "'clinicalStatus':"
                  + concept(HL7 + "condition-clinical", "active", "Active")
                  + ",'verificationStatus':"
                  + concept(HL7 + "condition-ver-status", "confirmed", "Confirmed")
                  + ",'code':"
                  + concept(
                      SNOMED,
                      random.nextInt(50) == 0 ? 230690007 : other,
                      "A synthetic diagnosis (disorder)")
                  + ","
                  + about
                  + "'onsetDateTime':"
                  + at
                  + ",'recordedDate':"
                  + at);
        }
      }
      default -> {
        if (visit % 2 == 1) {
          write(
              type,
              anyId(),
              "'status':'stopped','intent':'order','category':["
                  + concept(HL7 + "medicationrequest-category", "community", "Community")
                  + "],'medicationCodeableConcept':"
                  + concept(
                      "http://www.nlm.nih.gov/research/umls/rxnorm",
                      random.nextInt(10) == 0 ? 314231 : other / 1000,
                      "A synthetic medicine 10 MG Oral Tablet")
                  + ","
                  + about
                  + "'authoredOn':"
                  + at
                  + ",'requester':"
                  + named("Practitioner", "Dra. Exemplo"));
        }
      }
    }
  }

  private String encounter(String subject, String period) {
    return "'identifier':[{'use':'official','system':'https://hospital.example/identifiers','value':'"
        + anyId()
        + "'}],'status':'finished','class':{'system':'"
        + HL7
        + "v3-ActCode','code':'AMB'},'type':["
        + concept(SNOMED, 185349003, "Encounter for check up (procedure)")
        + "],"
        + subject
        + "'participant':[{'type':["
        + concept(HL7 + "v3-ParticipationType", "PPRF", "primary performer")
        + "],'period':"
        + period
        + ",'individual':"
        + named("Practitioner", "Dra. Exemplo")
        + "}],'period':"
        + period
        + ",'location':[{'location':"
        + named("Location", "Hospital de Exemplo")
        + "}],'serviceProvider':"
        + named("Organization", "Hospital de Exemplo");
  }

  private void observations(String common) throws IOException {
    String start =
        "'status':'final','category':["
            + concept(HL7 + "observation-category", "vital-signs", "Vital signs")
            + "],'code':";
    for (int test = 0; test < 7; test++) {
      write(
          "Observation",
          anyId(),
          start
              + concept(
                  LOINC,
                  (2000 + random.nextInt(100)) + "-3",
                  "A synthetic analyte [Mass/volume] in Serum or Plasma")
              + ","
              + common
              + quantity(random.nextInt(2000) / 10.0, "mg/dL"));
    }
    write(
        "Observation",
        anyId(),
        start
            + concept(LOINC, "85354-9", "Blood pressure panel")
            + ","
            + common
            + "'component':[{'code':"
            + concept(LOINC, "8462-4", "Diastolic Blood Pressure")
            + ","
            + quantity(60 + random.nextInt(40), "mm[Hg]")
            + "},{'code':"
            + concept(LOINC, "8480-6", "Systolic Blood Pressure")
            + ","
            + quantity(100 + random.nextInt(70), "mm[Hg]")
            + "}]");
  }
}
