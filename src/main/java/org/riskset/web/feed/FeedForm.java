package org.riskset.web.feed;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.feed.Feeds;
import org.riskset.feed.definition.Feed;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.run.ImportRequest.OnConflict;
import org.riskset.intake.run.ImportRequest.OnProblem;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.store.Import;
import org.riskset.schedule.Schedule;
import org.riskset.source.Source;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.ScheduleForm;

/** The form that defines or changes a feed. Its mapping is that of an earlier import. */
public final class FeedForm {
  private static final int MOST_MAPPINGS = 20;

  private final Form form;
  private final Language language;
  private final ZoneId zone;
  private final @Nullable Feed before;
  private final ScheduleForm schedule;

  /** The latest import of each mapping, newest first. */
  private final Map<JsonNode, Import> mappings = new LinkedHashMap<>();

  private final List<Import> imports;

  /** {@code before} is null for a new feed. */
  FeedForm(Form form, Language language, ZoneId zone, List<Import> imports, @Nullable Feed before) {
    this.form = form;
    this.language = language;
    this.zone = zone;
    this.before = before;
    this.imports = imports;
    schedule = new ScheduleForm(ScheduleForm.Use.FEED, form, language, zone);
    for (int index = imports.size() - 1; index >= 0 && mappings.size() < MOST_MAPPINGS; index--) {
      mappings.putIfAbsent(mappingOf(imports.get(index)), imports.get(index));
    }
  }

  private static JsonNode mappingOf(Import done) {
    return Preview.reusable(Json.parse(done.mapping()));
  }

  /** Fills the fields with the feed's settings, or with those suggested for a new one. */
  void fill(Caller author) {
    schedule.fill(before == null ? new Schedule("0 7 * * *") : before.schedule());
    form.set("onProblem", Words.of(before == null ? OnProblem.REFUSE : before.onProblem()));
    form.set("onConflict", Words.of(before == null ? OnConflict.REFUSE : before.onConflict()));
    form.set(
        "recipients",
        String.join("\n", before == null ? Feeds.defaultRecipients(author) : before.recipients()));
    form.set("language", (before == null ? language : before.language()).code());
    if (before != null) {
      form.set("revision", before.revision());
      form.set("silentAfterHours", Objects.toString(before.silentAfterHours(), ""));
    }
  }

  public boolean hasMappings() {
    return !mappings.isEmpty();
  }

  public Field source(List<Source> sources) {
    return field("source", Message.of("Source"))
        .as(
            "select",
            sources.stream()
                .map(
                    each ->
                        new Choice(
                            each.name(),
                            each.name() + " · " + language.word("source " + Words.of(each.kind()))))
                .toList());
  }

  public Field mapping() {
    List<Choice> choices =
        mappings.values().stream()
            .map(
                done ->
                    new Choice(
                        "" + done.number(),
                        language.say(
                            Message.of(
                                "Import %s: %s, %s",
                                done.number(),
                                done.fileName(),
                                LocalDate.ofInstant(done.recordedAt(), zone)))))
            .toList();
    return field("mapping", Message.of("Read each file like"))
        .as(
            "select",
            before == null
                ? choices
                : Choice.optional(language.say(Message.of("The files so far")), choices))
        .hinted(
            language.say(
                Message.of(
                    "To read files in another way, import one by hand, then choose it here.")));
  }

  public Field onProblem() {
    return radios("onProblem", Message.of("If a file has problems"), Words.all(OnProblem.class));
  }

  public Field onConflict() {
    return radios(
        "onConflict",
        Message.of("If it contradicts what is recorded"),
        Words.all(OnConflict.class));
  }

  private Field radios(String name, Message label, List<String> words) {
    return field(name, label)
        .as(
            "radios",
            words.stream()
                .map(word -> new Choice(word, language.word(name + " " + word)))
                .toList());
  }

  public Field language() {
    return field("language", Message.of("Language of the mail and the reports"))
        .as(
            "select",
            Language.ALL.stream().map(each -> new Choice(each.code(), each.name())).toList());
  }

  private Field field(String name, Message label) {
    return form.field(name, language.say(label));
  }

  public ScheduleForm schedule() {
    return schedule;
  }

  /** Reads the feed. Returns null if a field has an error, which the form then lists. */
  @Nullable Feed read(String id, String source) {
    Schedule chosen = schedule.read(before == null ? null : before.schedule());
    JsonNode mapping = form.attempt("mapping", this::chosenMapping);
    Integer hours = form.attempt("silentAfterHours", this::hours);
    return mapping == null || form.hasErrors()
        ? null
        : new Feed(
            id,
            source,
            mapping,
            chosen,
            Words.find(OnProblem.class, form.text("onProblem")).orElse(OnProblem.REFUSE),
            Words.find(OnConflict.class, form.text("onConflict")).orElse(OnConflict.REFUSE),
            hours,
            form.items("recipients"),
            Language.find(form.text("language")).orElse(language));
  }

  private JsonNode chosenMapping() {
    if (before != null && !form.has("mapping")) {
      return before.mapping();
    }
    return imports.stream()
        .filter(done -> form.text("mapping").equals("" + done.number()))
        .findFirst()
        .map(FeedForm::mappingOf)
        .orElseThrow(() -> Refusal.invalid("Choose the import that the files resemble."));
  }

  private @Nullable Integer hours() {
    String typed = form.text("silentAfterHours");
    if (typed.isEmpty()) {
      return null;
    }
    return Feed.checkedHours(typed.matches("\\d{1,9}") ? Long.parseLong(typed) : 0);
  }
}
