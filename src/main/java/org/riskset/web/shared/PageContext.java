package org.riskset.web.shared;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.feed.watch.FeedWarning;
import org.riskset.language.Language;
import org.riskset.log.store.Head;
import org.riskset.outside.ExternalSystem;

/**
 * What every template needs: the data for the page's layout, and helpers that translate and format.
 *
 * @param here the URL to return to after a change of language
 * @param feedWarnings the troubles of the cohort's feeds, which head each of its pages
 */
public record PageContext(
    Language language,
    String title,
    @Nullable Caller caller,
    @Nullable Head head,
    String tab,
    String csrf,
    String here,
    List<FeedWarning> feedWarnings) {
  public String t(String template) {
    return language.say(template);
  }

  public String t(String template, Object argument) {
    return language.say(template, argument);
  }

  public String t(String template, Object first, Object second) {
    return language.say(template, first, second);
  }

  public String say(Message message) {
    return language.say(message);
  }

  public String word(String word) {
    return language.word(word);
  }

  public String n(Number number) {
    return language.number(number.doubleValue());
  }

  public String when(Instant instant) {
    return language.instant(instant, head == null ? ZoneOffset.UTC : head.definition().timeZone())
        + (head == null ? " UTC" : "");
  }

  public boolean may(String permission) {
    return caller != null && caller.may(Permission.valueOf(permission));
  }

  public boolean hasFailures() {
    return !ExternalSystem.recentFailures().isEmpty();
  }

  public String encoded(String text) {
    return Arguments.encode(text);
  }

  /** Returns the path under which the cohort's pages lie. */
  public String base() {
    return head == null ? "" : "/cohorts/" + head.id();
  }

  public String importPath() {
    return base() + "/import";
  }

  public String patientPath(String id) {
    return base() + "/patient?id=" + Arguments.encode(id);
  }

  /** Returns the path of a page that changes a patient's record, such as {@code merger}. */
  public String patientPath(String action, String id) {
    return base() + "/patient/" + action + "?id=" + Arguments.encode(id);
  }

  /** Returns this context with another URL to return to after a change of language. */
  public PageContext at(String path) {
    return new PageContext(language, title, caller, head, tab, csrf, path, feedWarnings);
  }

  /** Tells the page's script one signed-in person from another. It is blank if nobody is. */
  public String person() {
    return caller == null ? "" : Digest.of(caller.id(), "person").toString();
  }

  /** Today's date in the cohort's time zone, as ISO text. It is blank outside a cohort. */
  public String today() {
    return head == null ? "" : head.definition().today(Instant.now()).toString();
  }

  /** The pattern of a date in words, with # for its weekday, day, month and year. */
  public String dateInWords() {
    return say(Message.of("%s, %s %s %s", "#", "#", "#", "#"));
  }

  public List<Language> otherLanguages() {
    return Language.ALL.stream().filter(other -> !other.equals(language)).toList();
  }

  public String switchPath(Language to) {
    return "/language?to=" + to.code() + "&next=" + Arguments.encode(here);
  }
}
