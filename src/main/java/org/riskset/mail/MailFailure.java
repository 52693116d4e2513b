package org.riskset.mail;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.erasure.ErasureLedger.Kind;
import org.riskset.outside.ExternalSystem;

/** Why a message was not sent, and whether a retry or another message could succeed. */
public final class MailFailure extends Refusal {
  private static final long serialVersionUID = 1L;
  private static final int SIGN_IN_REQUIRED = 530;
  private static final int CLOSING = 421;

  public enum Reach {
    /** This message will never be accepted. */
    FINAL,
    /** This message may be accepted later. */
    FOR_NOW,
    /** No message will be accepted until the server or the settings change. */
    EVERY_MESSAGE
  }

  private final Reach reach;

  private MailFailure(Reach reach, Message cause) {
    super(Kind.UNAVAILABLE, cause);
    this.reach = reach;
  }

  public Reach reach() {
    return reach;
  }

  static MailFailure of(MessagingException failure, MailSettings settings) {
    List<Throwable> causes =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(10)
            .toList();
    for (Throwable cause : causes) {
      if (cause instanceof SMTPAddressFailedException refused) {
        return ofReply(refused.getReturnCode(), refused, settings);
      }
      if (cause instanceof SMTPSendFailedException refused && refused.getReturnCode() > 0) {
        return refused.getCommand().startsWith("MAIL FROM")
                && refused.getReturnCode() != SIGN_IN_REQUIRED
            ? new MailFailure(
                Reach.EVERY_MESSAGE,
                Message.of(
                    "The mail server refused the sender (%s). Check QUARKUS_MAILER_FROM.",
                    ExternalSystem.said(refused.getMessage())))
            : ofReply(refused.getReturnCode(), refused, settings);
      }
    }
    return new MailFailure(Reach.EVERY_MESSAGE, ofServer(failure, causes, settings.place()));
  }

  private static MailFailure ofReply(int code, Exception refused, MailSettings settings) {
    String said = ExternalSystem.said(refused.getMessage());
    if (code == SIGN_IN_REQUIRED) {
      return new MailFailure(
          Reach.EVERY_MESSAGE,
          Message.of(
              "The mail server wants TLS or a password first (%s). Check QUARKUS_MAILER_START_TLS, QUARKUS_MAILER_USERNAME and QUARKUS_MAILER_PASSWORD.",
              said));
    }
    if (code >= 500) {
      return new MailFailure(
          Reach.FINAL,
          Message.of(
              "The mail server refused this message for good (%s). Check the recipient's address.",
              said));
    }
    return new MailFailure(
        code == CLOSING ? Reach.EVERY_MESSAGE : Reach.FOR_NOW,
        Message.of("The mail server at %s put this message off (%s).", settings.place(), said));
  }

  private static Message ofServer(
      MessagingException failure, List<Throwable> causes, String place) {
    String said = ExternalSystem.said(failure);
    if (causes.stream().anyMatch(SocketTimeoutException.class::isInstance)) {
      return Message.of(
          "The mail server at %s did not answer in time. Check that it runs; if it expects TLS from the start, set QUARKUS_MAILER_TLS to true.",
          place);
    }
    if (failure instanceof AuthenticationFailedException) {
      return Message.of(
          "The mail server refused the sign-in (%s). Check QUARKUS_MAILER_USERNAME and QUARKUS_MAILER_PASSWORD.",
          said);
    }
    if (causes.stream().anyMatch(SSLException.class::isInstance)) {
      return Message.of(
          "TLS with the mail server at %s failed (%s). If its certificate is the hospital's own, name that file in QUARKUS_MAILER_TRUSTSTORE_PATHS.",
          place, said);
    }
    if (said.contains("STARTTLS is required")) {
      return Message.of(
          "The mail server at %s does not offer TLS. Turn that on there, or change QUARKUS_MAILER_START_TLS.",
          place);
    }
    return Message.of(
        "Cannot use the mail server at %s (%s). Check QUARKUS_MAILER_HOST and QUARKUS_MAILER_PORT.",
        place, said);
  }
}
