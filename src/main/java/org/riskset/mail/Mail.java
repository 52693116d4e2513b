package org.riskset.mail;

import static org.riskset.base.Message.quote;

import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.language.Language;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;

/** The mail server, if one is set up. */
@Singleton
public final class Mail {
  private final Optional<MailSettings> settings;

  Mail(Settings settings) {
    this.settings = MailSettings.read(settings);
  }

  public boolean isSetUp() {
    return settings.isPresent();
  }

  public MailConnection connect() {
    return MailConnection.open(required());
  }

  private MailSettings required() {
    return settings.orElseThrow(
        () -> Refusal.invalid("Mail is not set up on this server, so none is sent."));
  }

  public void sendTest(String recipient, Language language) {
    if (!Letter.isAddress(recipient)) {
      throw Refusal.invalid("%s is not an e-mail address.", quote(recipient));
    }
    try (MailConnection server = MailConnection.open(required().impatient())) {
      server.send(
          new Letter(
              UUID.randomUUID().toString(),
              recipient,
              language.say(Message.of("A test from Riskset")),
              language.say(Message.of("An administrator sent this to try Riskset's mail settings."))
                  + "\n"));
    } catch (MailFailure failure) {
      ExternalSystem.MAIL.failed(failure.detail());
      throw failure;
    }
  }
}
