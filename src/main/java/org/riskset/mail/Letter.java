package org.riskset.mail;

import java.util.regex.Pattern;
import org.riskset.base.Text;

/**
 * A plain message to one recipient.
 *
 * @param id the start of its Message-ID, which is the same at every attempt
 */
public record Letter(String id, String recipient, String subject, String text) {
  private static final Pattern ADDRESS =
      Pattern.compile("[\\w.+'-]+@[A-Za-z0-9-]+(\\.[A-Za-z0-9-]+)*");

  public static boolean isAddress(String text) {
    return text.length() <= Text.LONGEST_LINE && ADDRESS.matcher(text).matches();
  }
}
