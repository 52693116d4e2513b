package org.riskset.mail;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.simplejavamail.utils.mail.dkim.DkimMessage;

/** One SMTP connection. Every wait has a timeout, and closing it never waits long. */
public final class MailConnection implements AutoCloseable {
  private final MailSettings settings;
  private final Socket socket;
  private final Session session;
  private final SMTPTransport transport;

  private MailConnection(MailSettings settings) {
    this.settings = settings;
    socket = unconnected(settings);
    session = Session.getInstance(properties());
    transport =
        new SMTPTransport(session, new URLName("smtp", null, -1, null, null, null)) {
          /**
           * Waits longer for the final reply. A timeout here would lead to a second copy of a
           * message that the server already has.
           */
          @Override
          protected void finishData() throws IOException, MessagingException {
            socket.setSoTimeout((int) settings.lastReply().toMillis());
            super.finishData();
            socket.setSoTimeout((int) settings.reply().toMillis());
          }
        };
  }

  private static Socket unconnected(MailSettings settings) {
    try {
      return settings.security() == MailSettings.Security.IMPLICIT
          ? settings.trust().createSocket()
          : new Socket();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Connects and signs in, with one attempt at the password. */
  public static MailConnection open(MailSettings settings) {
    MailConnection connection = new MailConnection(settings);
    try {
      connection.transport.connect(
          settings.host(),
          settings.port(),
          settings.login().map(MailSettings.Login::user).orElse(null),
          settings.login().map(MailSettings.Login::password).orElse(null));
      return connection;
    } catch (MessagingException failure) {
      connection.close();
      throw MailFailure.of(failure, settings);
    }
  }

  private Properties properties() {
    MailSettings.Security security = settings.security();
    Map<String, Object> smtp = new HashMap<>(settings.smtpOptions());
    smtp.put("socketFactory", new OwnSocket(socket));
    smtp.put("socketFactory.fallback", "false");
    smtp.put("connectiontimeout", "" + settings.reply().toMillis());
    smtp.put("timeout", "" + settings.reply().toMillis());
    smtp.put("quitwait", "false");
    smtp.put("ssl.enable", "" + (security == MailSettings.Security.IMPLICIT));
    smtp.put(
        "starttls.enable",
        ""
            + (security == MailSettings.Security.OPTIONAL
                || security == MailSettings.Security.REQUIRED));
    smtp.put("starttls.required", "" + (security == MailSettings.Security.REQUIRED));
    smtp.put("ssl.checkserveridentity", "" + !settings.trustAll());
    if (security != MailSettings.Security.IMPLICIT) {
      smtp.put("ssl.socketFactory", settings.trust());
    }
    Properties properties = new Properties();
    smtp.forEach((name, value) -> properties.put("mail.smtp." + name, value));
    return properties;
  }

  public boolean isEncrypted() {
    return transport.isSSL();
  }

  public boolean offersSignIn() {
    return transport.supportsExtension("AUTH") || transport.supportsExtension("AUTH=LOGIN");
  }

  public void send(Letter letter) {
    String domain = settings.from().getAddress().replaceFirst(".*@", "");
    MimeMessage message =
        new MimeMessage(session) {
          @Override
          protected void updateMessageID() throws MessagingException {
            setHeader("Message-ID", "<" + letter.id() + "@" + domain + ">");
          }
        };
    try {
      InternetAddress[] recipients = {new InternetAddress(letter.recipient(), false)};
      message.setFrom(settings.from());
      message.setRecipients(MimeMessage.RecipientType.TO, recipients);
      message.setSubject(letter.subject(), "UTF-8");
      message.setText(letter.text(), "UTF-8");
      message.setHeader("Auto-Submitted", "auto-generated");
      message.saveChanges();
      transport.sendMessage(
          settings.dkim().isPresent() ? new DkimMessage(message, settings.dkim().get()) : message,
          recipients);
    } catch (MessagingException failure) {
      throw MailFailure.of(failure, settings);
    }
  }

  @Override
  public void close() {
    try (socket) {
      transport.close();
    } catch (MessagingException | IOException gone) {
      // The socket is closed either way.
    }
  }
}
