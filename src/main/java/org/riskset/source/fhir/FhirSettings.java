package org.riskset.source.fhir;

import java.net.URI;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.outside.SettingGroup;
import org.riskset.source.remote.Origin;
import org.riskset.source.remote.TimeLimits;

/**
 * The declaration of a Bulk Data server.
 *
 * @param base with no slash at its end
 * @param operation the path of the export, below the base
 * @param client empty for a server that asks for no authorisation
 */
public record FhirSettings(
    URI base,
    String operation,
    Optional<Client> client,
    AllowedHosts hosts,
    boolean acceptsPartial,
    TimeLimits limits) {

  /** Riskset's registration as a SMART backend service. */
  public record Client(String id, ClientKey key, Optional<URI> tokenUrl, Optional<String> scope) {}

  /** Whose resources are exported. */
  enum Level {
    SYSTEM,
    PATIENT,
    GROUP
  }

  public static FhirSettings read(SettingGroup declaration) {
    URI url = Origin.address(declaration, "url").orElseThrow(() -> declaration.missing("url"));
    if (url.getPath().contains("$")) {
      throw declaration.wrong(
          "url", Message.of("Give the server's base address, without $export."));
    }
    return new FhirSettings(
        URI.create(url.toString().replaceFirst("/+$", "")),
        operation(declaration),
        client(declaration),
        AllowedHosts.read(declaration, url),
        declaration.flag("accept-partial"),
        TimeLimits.read(declaration));
  }

  private static String operation(SettingGroup declaration) {
    Optional<String> group = declaration.text("group");
    Level level =
        declaration
            .choice("level", Level.class)
            .orElse(group.isPresent() ? Level.GROUP : Level.PATIENT);
    if (group.isPresent() && level != Level.GROUP) {
      throw declaration.wrong("level", Message.of("With a GROUP, the level must be group."));
    }
    // FHIR allows 64 characters, but some servers' ids are longer.
    if (group.filter(id -> !id.matches("(?!\\.+$)[\\w.-]{1,200}")).isPresent()) {
      throw declaration.wrong("group", Message.of("Give only the Group's id."));
    }
    return switch (level) {
      case SYSTEM -> "/$export";
      case PATIENT -> "/Patient/$export";
      case GROUP -> "/Group/" + group.orElseThrow(() -> declaration.missing("group")) + "/$export";
    };
  }

  private static Optional<Client> client(SettingGroup declaration) {
    Optional<String> id = declaration.text("client-id");
    Optional<ClientKey> key = ClientKey.read(declaration);
    Optional<URI> tokenUrl = Origin.address(declaration, "token-url");
    Optional<String> scope = declaration.text("scope");
    if (Stream.of(id, key, tokenUrl, scope).allMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    return Optional.of(
        new Client(
            id.orElseThrow(() -> declaration.missing("client-id")),
            key.orElseThrow(() -> declaration.missing("key-file")),
            tokenUrl,
            scope));
  }
}
