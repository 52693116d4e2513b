package org.riskset.cohort.protocol;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;

/**
 * The parts of a definition that guide the staff and label the results. No figure depends on them.
 *
 * @param guidance by the covariate's name, for those that have any
 * @param originLabel what happens at the origin, as in "months since diagnosis"
 */
public record Protocol(
    List<Identifier> identifiers,
    Map<String, Guidance> guidance,
    List<VisitForm> forms,
    List<Visit> visits,
    @Nullable String originLabel) {
  public static final Protocol NONE = new Protocol(List.of(), Map.of(), List.of(), List.of(), null);

  public Guidance guidanceOf(String covariate) {
    return guidance.getOrDefault(covariate, Guidance.NONE);
  }

  public Optional<VisitForm> form(@Nullable String name) {
    return forms.stream().filter(form -> form.name().equals(name)).findFirst();
  }

  public Optional<Identifier> identifier(String name) {
    return identifiers.stream().filter(identifier -> identifier.name().equals(name)).findFirst();
  }

  public Identifier requireIdentifier(String name) {
    return identifier(name)
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "This cohort has no identifier %s. %s",
                    quote(name),
                    Words.remedy(name, identifiers.stream().map(Identifier::name).toList())));
  }

  public Optional<Visit> visit(@Nullable String name) {
    return visits.stream().filter(visit -> visit.name().equals(name)).findFirst();
  }

  @CanIgnoreReturnValue
  public Visit requireVisit(String name) {
    return visit(name)
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "This cohort has no visit %s. %s",
                    quote(name), Words.remedy(name, visits.stream().map(Visit::name).toList())));
  }

  /** Returns the first of a patient's identifiers that is of a kind, such as their name. */
  public Optional<String> first(Identifier.Kind kind, Map<String, String> values) {
    return identifiers.stream()
        .filter(identifier -> identifier.kind() == kind)
        .flatMap(identifier -> Stream.ofNullable(values.get(identifier.name())))
        .findFirst();
  }
}
