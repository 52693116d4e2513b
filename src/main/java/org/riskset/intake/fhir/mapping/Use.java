package org.riskset.intake.fhir.mapping;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.format.column.NumberReader;
import org.riskset.intake.fhir.resource.ResourceType;

/**
 * One thing that a mapping takes from a file: the resources that it selects, or a Patient's field.
 *
 * @param name the outcome, covariate or identifier; otherwise a blank
 */
public record Use(
    Kind kind, String name, List<Selector> selectors, @Nullable PatientField field, Values values) {
  /** The key of the Patient itself. */
  public static final String BORN = "born";

  /** What the selected resources stand for. */
  public enum Kind {
    /** The Patient itself, with its birth date. */
    PATIENT(BORN),
    ENTRY("entry"),
    CONTACT("contacts"),
    OUTCOME("outcomes."),
    /** A covariate that Observations give. */
    MEASURE("covariates."),
    /** A covariate that changes once, at the first match. */
    SWITCH("covariates."),
    /** A covariate that the Patient gives. */
    TRAIT("covariates."),
    SITE("site"),
    IDENTIFIER("identifiers.");

    private final String key;

    Kind(String key) {
      this.key = key;
    }
  }

  /**
   * How a covariate's values are read.
   *
   * @param meanings what each code stands for; a blank meaning is a missing value
   * @param from a switch's value before its first match
   * @param to a switch's value after it
   */
  public record Values(
      Map<String, String> meanings,
      @Nullable String unit,
      NumberReader.@Nullable Limits limits,
      String from,
      String to) {
    static final Values NONE = new Values(Map.of(), null, null, "", "");
  }

  /** Its place in the mapping, such as {@code outcomes.stroke}. */
  public String key() {
    return kind.key + name;
  }

  public boolean isCovariate() {
    return kind == Kind.MEASURE || kind == Kind.SWITCH || kind == Kind.TRAIT;
  }

  public boolean selects(ResourceType type) {
    return selectors.stream().anyMatch(selector -> selector.type() == type);
  }
}
