package org.riskset.web.entry;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.web.shared.Form;

/** The controls for a patient's name, telephone and other identifiers. */
public record IdentifierInputs(Form form, Protocol protocol) {
  private static final String PREFIX = "identifier-";

  public List<Input> inputs() {
    return protocol.identifiers().stream()
        .map(
            identifier ->
                Input.of(
                    form.field(PREFIX + identifier.name(), identifier.title())
                        .as(identifier.kind() == Identifier.Kind.PHONE ? "tel" : "text")))
        .toList();
  }

  public void fill(Map<String, String> values) {
    values.forEach((name, value) -> form.set(PREFIX + name, value));
  }

  /** Reads the identifiers that were sent, blank ones too, and adds their faults to the form. */
  public Map<String, String> read() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Identifier identifier : protocol.identifiers()) {
      String control = PREFIX + identifier.name();
      if (form.has(control)) {
        // A refusal then calls it what the page does.
        Identifier titled = new Identifier(identifier.title(), null, identifier.kind(), false);
        form.check(control, () -> titled.check(form.text(control)));
      }
      if (form.names().contains(control)) {
        values.put(identifier.name(), form.text(control));
      }
    }
    return values;
  }

  /** Shows a refusal on the identifier that another patient has, or else on the whole form. */
  public void show(Refusal refusal) {
    form.noteRefusal(refusal);
    if (refusal.code() == Refusal.Code.IDENTIFIER_TAKEN) {
      Identifier taken = protocol.requireIdentifier(refusal.detail().arguments().get(0).toString());
      form.fault(
          PREFIX + taken.name(),
          Message.of(
              "Another patient already has this %s. Search for it, or correct it.", taken.title()));
    } else {
      form.fault("", refusal.detail());
    }
  }
}
