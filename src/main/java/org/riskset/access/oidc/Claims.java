package org.riskset.access.oidc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.riskset.access.Role;
import org.riskset.base.Message;
import org.riskset.base.Text;
import org.riskset.outside.ExternalSystem;

/** The claims that an ID token makes about a person. */
record Claims(JsonNode json, ProviderSettings settings) {
  /**
   * Finds a claim. The name is first tried whole, because it may be a URL. Then its dots and
   * slashes are tried as a path into nested objects.
   */
  private static JsonNode find(JsonNode object, String name) {
    if (object.has(name)) {
      return object.get(name);
    }
    for (int at = 0; at < name.length(); at++) {
      if ("./".indexOf(name.charAt(at)) >= 0 && object.has(name.substring(0, at))) {
        JsonNode found = find(object.get(name.substring(0, at)), name.substring(at + 1));
        if (!found.isMissingNode()) {
          return found;
        }
      }
    }
    return MissingNode.getInstance();
  }

  private List<String> roleValues() {
    JsonNode roles = find(json, settings.rolesClaim());
    return roles.isArray()
        ? roles.valueStream().map(JsonNode::asText).toList()
        : List.of(roles.asText());
  }

  /** Returns the role that the claims give. If they give several, the last in {@link Role} wins. */
  Optional<Role> role() {
    List<String> held = roleValues();
    return settings.roleValues().entrySet().stream()
        .filter(role -> !Collections.disjoint(role.getValue(), held))
        .map(Map.Entry::getKey)
        .max(Comparator.naturalOrder());
  }

  Message whyNoRole() {
    return find(json, settings.rolesClaim()).isMissingNode()
        ? Message.of(
            "The ID token has no claim %s, only %s. Add the roles to it at the provider, or correct RISKSET_OIDC_ROLES_CLAIM.",
            settings.rolesClaim(),
            ExternalSystem.said(
                json.propertyStream()
                    .map(Map.Entry::getKey)
                    .sorted()
                    .collect(Collectors.joining(", "))))
        : Message.of(
            "The claim %s has no value that gives a role, only %s.",
            settings.rolesClaim(), ExternalSystem.said(roleValues().toString()));
  }

  /**
   * Returns the person's name. It must be short enough to take a suffix that distinguishes it from
   * another account of that name.
   */
  String name() {
    return settings.nameClaims().stream()
        .map(claim -> find(json, claim).asText("").strip())
        .filter(
            name ->
                !name.isEmpty()
                    && name.length() <= Text.LONGEST_LINE - 10
                    && Text.isPrintable(name, false))
        .findFirst()
        .orElse("person");
  }
}
