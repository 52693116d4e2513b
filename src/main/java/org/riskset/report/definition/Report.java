package org.riskset.report.definition;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.db.Digest;
import org.riskset.json.Fields;
import org.riskset.language.Language;
import org.riskset.log.store.Sites;
import org.riskset.mail.Letter;
import org.riskset.result.Results;
import org.riskset.schedule.Schedule;

/**
 * A report's definition: its sections, recipients and schedule.
 *
 * @param sites the sites whose patients it covers; only a caller with access to all of them can see
 *     it
 */
public record Report(
    String id,
    String title,
    Language language,
    @Nullable Schedule schedule,
    List<String> recipients,
    Sites sites,
    List<Section> sections) {
  private static final int MOST_SECTIONS = 40;
  private static final int MOST_RECIPIENTS = 100;

  /**
   * The accepted fields. A client may send back what it read, so the last four are accepted but not
   * stored.
   */
  private static final List<String> FIELDS =
      List.of(
          "id",
          "title",
          "language",
          "schedule",
          "recipients",
          "sites",
          "sections",
          "template",
          "revision",
          "editions",
          "nextDue",
          "warnings");

  /** Reads a report. A {@code template} supplies the sections, and the title if none is given. */
  public static Report read(JsonNode json, Definition definition, Sites byDefault) {
    Fields fields = Fields.of(json, "A report").only(FIELDS);
    Language language =
        fields
            .optional("language", name -> fields.oneOf(name, Language.codes()))
            .flatMap(Language::find)
            .orElse(Language.EN);
    ReadyMade template =
        fields.optional("template", name -> fields.choice(name, ReadyMade.class)).orElse(null);
    List<Section> sections =
        new ArrayList<>(template == null ? List.of() : template.sections(definition, language));
    fields.objects("sections").forEach(section -> sections.add(Section.read(section)));
    return new Report(
        fields.text("id"),
        template == null || fields.has("title")
            ? fields.text("title")
            : language.say(template.title()),
        language,
        fields.optional("schedule", fields::text).map(Schedule::parse).orElse(null),
        fields.texts("recipients").stream().distinct().toList(),
        fields.has("sites") ? new Sites(Set.copyOf(fields.texts("sites"))) : byDefault,
        List.copyOf(sections));
  }

  public JsonNode json() {
    return Results.tree(ReportJson.of(this));
  }

  public Report with(Section section) {
    return new Report(
        id,
        title,
        language,
        schedule,
        recipients,
        sites,
        Stream.concat(sections.stream(), Stream.of(section)).toList());
  }

  boolean isOpenTo(Caller caller) {
    return caller.sites().areAll()
        || (!sites.areAll() && caller.sites().names().containsAll(sites.names()));
  }

  void check(Definition definition) {
    if (!DefinitionRules.isId(id)) {
      throw Refusal.invalid(
          "The id %s must be up to 63 lower-case letters, digits and hyphens, and not start with a hyphen.",
          quote(id));
    }
    Text.checkLine("title", title);
    if (sections.isEmpty()
        || sections.size() > MOST_SECTIONS
        || recipients.size() > MOST_RECIPIENTS) {
      throw Refusal.invalid(
          "A report has from 1 to %s sections, and at most %s recipients.",
          MOST_SECTIONS, MOST_RECIPIENTS);
    }
    sites.names().forEach(site -> Text.checkLine("sites", site));
    for (String recipient : recipients) {
      if (!Letter.isAddress(recipient)) {
        throw Refusal.invalid("recipients: %s is not an e-mail address.", quote(recipient));
      }
    }
    for (int index = 0; index < sections.size(); index++) {
      try {
        sections.get(index).check(definition);
      } catch (Refusal refusal) {
        Refusal.Kind kind =
            refusal.kind() == Refusal.Kind.NOT_FOUND ? Refusal.Kind.INVALID : refusal.kind();
        throw new Refusal(kind, refusal.detail()).within(Message.of("Section %s", index + 1));
      }
    }
  }

  /** Returns a digest of the report, which changes whenever the report does. */
  public String revision() {
    return Digest.of(json().toString()).toString();
  }

  /** Refuses a change that was based on an outdated copy. A null revision skips the check. */
  public void checkUnchangedSince(@Nullable String revision) {
    if (revision != null && !revision.equals(revision())) {
      throw Refusal.conflict(
          "The report has changed since you read it, so nothing was saved. Read it again, and repeat your change.");
    }
  }
}
