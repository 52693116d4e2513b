package org.riskset.cohort.rules;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;

/** Validates a definition's identifiers, guidance, forms and visits. Its covariates are valid. */
final class ProtocolRules {
  private static final int MOST_IDENTIFIERS = 20;
  private static final int MOST_FORMS_OR_VISITS = 100;
  private static final int MOST_CONDITIONS = 10;
  private static final int MOST_DAYS = 36_525;

  /** The body of a change of identifiers has these fields too. */
  private static final List<String> RESERVED = List.of("reason", "identifiers");

  private final Definition definition;
  private final Protocol protocol;

  private ProtocolRules(Definition definition) {
    this.definition = definition;
    protocol = definition.protocol();
  }

  static void check(Definition definition) {
    ProtocolRules rules = new ProtocolRules(definition);
    Protocol protocol = definition.protocol();
    if (protocol.identifiers().size() > MOST_IDENTIFIERS
        || Math.max(protocol.forms().size(), protocol.visits().size()) > MOST_FORMS_OR_VISITS) {
      throw Refusal.invalid(
          "A cohort has at most %s identifiers, %s forms and as many visits.",
          MOST_IDENTIFIERS, MOST_FORMS_OR_VISITS);
    }
    Set<String> identifiers = new HashSet<>();
    for (Identifier identifier : protocol.identifiers()) {
      within(
          Message.of("Identifier %s", quote(identifier.name())),
          () -> checkIdentifier(identifier, identifiers));
    }
    protocol
        .guidance()
        .forEach(
            (name, guidance) ->
                within(
                    Message.of("Covariate %s", name), () -> rules.checkGuidance(name, guidance)));
    Set<String> forms = new HashSet<>();
    protocol
        .forms()
        .forEach(
            form ->
                within(
                    Message.of("Form %s", quote(form.name())), () -> rules.checkForm(form, forms)));
    Set<String> visits = new HashSet<>();
    protocol
        .visits()
        .forEach(
            visit ->
                within(
                    Message.of("Visit %s", quote(visit.name())),
                    () -> rules.checkVisit(visit, visits)));
  }

  private static void within(Message part, Runnable check) {
    try {
      check.run();
    } catch (Refusal refusal) {
      throw refusal.within(part);
    }
  }

  private static void checkName(String name, @Nullable String label, Set<String> taken) {
    DefinitionRules.checkSpelling(name, label);
    if (!taken.add(name)) {
      throw Refusal.invalid("The name %s is used twice.", quote(name));
    }
  }

  private static void checkIdentifier(Identifier identifier, Set<String> taken) {
    checkName(identifier.name(), identifier.label(), taken);
    if (RESERVED.contains(identifier.name())) {
      throw Refusal.invalid(
          "The name %s is reserved. Choose one that is not among: %s.",
          quote(identifier.name()), String.join(", ", RESERVED));
    }
  }

  private void checkGuidance(String name, Guidance guidance) {
    Covariate covariate = requireNonNull(definition.covariates().find(name));
    Stream.ofNullable(guidance.unit()).forEach(unit -> Text.checkLine("unit", unit));
    Stream.ofNullable(guidance.help()).forEach(help -> Text.checkProse("help", help));
    List<Double> usual = guidance.usual();
    if (!usual.isEmpty()
        && (!(covariate instanceof Covariate.Quantity)
            || usual.size() != 2
            || usual.get(0) > usual.get(1))) {
      throw Refusal.invalid(
          "usual is for a recorded number, and gives its lowest and its highest usual value.");
    }
    Levels levels =
        covariate instanceof Covariate.Choices choices
            ? choices.levels()
            : covariate instanceof Covariate.StaffOnly
                ? null
                : Variable.covariate(definition, name).levels();
    guidance
        .labels()
        .forEach(
            (level, label) -> {
              if (levels == null) {
                throw Refusal.invalid("labels is for a field that has levels.");
              }
              levels.require(name, level);
              Text.checkLine("label", label);
            });
    if (guidance.showIf().size() > MOST_CONDITIONS) {
      throw Refusal.invalid("showIf has at most %s conditions.", MOST_CONDITIONS);
    }
    guidance.showIf().forEach(text -> checkCondition(covariate, text));
  }

  private void checkCondition(Covariate covariate, String text) {
    Text.checkLine("showIf", text);
    Condition condition = Condition.parse(text);
    if (!(covariate instanceof RecordedCovariate)
        || condition.variable().equals(covariate.name())) {
      throw Refusal.invalid("showIf is for a recorded field, and tests other covariates.");
    }
    var unused = condition.test(Variable.covariate(definition, condition.variable()));
  }

  private void checkForm(VisitForm form, Set<String> taken) {
    checkName(form.name(), form.label(), taken);
    Set<String> fields = new HashSet<>();
    for (String field : form.fields()) {
      definition.covariates().requireRecorded(field);
      if (!fields.add(field)) {
        throw Refusal.invalid("The field %s is listed twice.", quote(field));
      }
    }
    for (String field : form.required()) {
      if (!fields.contains(field)) {
        throw Refusal.invalid("%s is required, but is not among the form's fields.", quote(field));
      }
    }
  }

  private void checkVisit(Visit visit, Set<String> taken) {
    checkName(visit.name(), visit.label(), taken);
    if (definition.clock() != Clock.DATE) {
      throw Refusal.invalid("Visits fall due on dates, and this cohort's times are numbers.");
    }
    if (IntStream.of(visit.day(), visit.every(), visit.before(), visit.after())
        .anyMatch(days -> days < 0 || days > MOST_DAYS)) {
      throw Refusal.invalid("day, every, before and after must be from 0 to %s days.", MOST_DAYS);
    }
    if (visit.every() > 0 && visit.before() + visit.after() >= visit.every()) {
      throw Refusal.invalid(
          "The windows of its repeats would overlap. Make before plus after less than every.");
    }
    String form = visit.form();
    if (form != null && protocol.form(form).isEmpty()) {
      throw Refusal.invalid(
          "This cohort has no form %s. %s",
          quote(form), Words.remedy(form, protocol.forms().stream().map(VisitForm::name).toList()));
    }
  }

  /** Values are stored under an identifier's name, so it must stay. Anything else may change. */
  static void checkAmendment(Protocol before, Protocol after) {
    for (Identifier old : before.identifiers()) {
      if (after.identifier(old.name()).filter(kept -> kept.kind() == old.kind()).isEmpty()) {
        throw Refusal.conflict(
            "The identifier %s cannot be removed, renamed or given another kind once events are recorded.",
            old.name());
      }
    }
  }
}
