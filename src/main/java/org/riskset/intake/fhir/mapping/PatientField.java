package org.riskset.intake.fhir.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.json.Fields;

/**
 * One element of a Patient, as a covariate, a site or an identifier.
 *
 * @param which the system of an {@code identifier}, or the URL of an {@code extension}
 */
public record PatientField(String name, String which) {
  public static final String IDENTIFIER = "identifier";
  public static final String EXTENSION = "extension";
  private static final String ADDRESS = "address.";
  private static final List<String> NAMES =
      List.of(
          "gender",
          "maritalStatus",
          "managingOrganization",
          "name",
          "phone",
          IDENTIFIER,
          EXTENSION,
          "address.city",
          "address.district",
          "address.state",
          "address.postalCode",
          "address.country");

  static PatientField read(Fields fields) {
    if (fields.has("resource")) {
      var unused = fields.oneOf("resource", List.of(ResourceType.PATIENT.toString()));
    }
    String name =
        fields.has("system") && !fields.has("field") ? IDENTIFIER : fields.oneOf("field", NAMES);
    return new PatientField(
        name,
        switch (name) {
          case IDENTIFIER -> fields.text("system");
          case EXTENSION -> fields.text("url");
          default -> "";
        });
  }

  /** The name of the Patient's element that holds it. */
  public String element() {
    return name.startsWith(ADDRESS) ? "address" : name.equals("phone") ? "telecom" : name;
  }

  /** Returns the Patient's value, or each one if it has several identifiers of the system. */
  public List<ResourceValue> of(JsonNode patient) {
    JsonNode element = patient.path(element());
    Stream<ResourceValue> found =
        switch (name) {
          case IDENTIFIER ->
              current(element)
                  .filter(one -> one.path("system").asText().equals(which))
                  .map(one -> ResourceValue.of(name, one.path("value")));
          case "phone" ->
              current(element)
                  .filter(one -> one.path("system").asText().equals("phone"))
                  .map(one -> ResourceValue.of(name, one.path("value")))
                  .limit(1);
          case "name" ->
              current(element).map(one -> ResourceValue.text(name, fullName(one))).limit(1);
          case EXTENSION ->
              element
                  .valueStream()
                  .filter(one -> one.path("url").asText().equals(which))
                  .map(PatientField::extension)
                  .limit(1);
          default ->
              name.startsWith(ADDRESS)
                  ? current(element)
                      .map(
                          one -> ResourceValue.of(name, one.path(name.substring(ADDRESS.length()))))
                      .limit(1)
                  : Stream.of(ResourceValue.of(name, element));
        };
    return found.filter(reading -> !reading.isAbsent()).distinct().toList();
  }

  /** Lists the items that are not marked as old, with the official ones first. */
  private static Stream<JsonNode> current(JsonNode list) {
    return list.valueStream()
        .filter(item -> !item.path("use").asText().matches("old|maiden"))
        .sorted(Comparator.comparing(item -> !item.path("use").asText().equals("official")));
  }

  private static String fullName(JsonNode name) {
    return name.has("text")
        ? name.get("text").asText()
        : Stream.concat(name.path("given").valueStream(), Stream.of(name.path("family")))
            .map(JsonNode::asText)
            .collect(Collectors.joining(" "));
  }

  /** An extension that has parts, as those for race do, gives the value of its first. */
  private static ResourceValue extension(JsonNode extension) {
    ResourceValue own = ResourceValue.valueOf(extension);
    return own.isAbsent() ? ResourceValue.valueOf(extension.path(EXTENSION).path(0)) : own;
  }
}
