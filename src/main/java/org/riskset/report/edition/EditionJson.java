package org.riskset.report.edition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.db.Digest;
import org.riskset.json.Json;
import org.riskset.log.store.Head;
import org.riskset.log.store.Sites;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Section;
import org.riskset.report.institution.Institution;
import org.riskset.result.Headline;
import org.riskset.result.Results;
import org.riskset.result.Warning;

/**
 * Reads and writes the stored form of an edition. Messages keep their templates, so that they can
 * be translated and masked later.
 */
public final class EditionJson {
  static final int FORMAT = 1;

  private EditionJson() {}

  public static ObjectNode write(Edition edition) {
    ObjectNode json =
        Json.object()
            .put("comment", edition.comment()) // first, where erasure looks for it
            .put("institution", edition.institution().key())
            .put("hash", edition.head().hash().toString())
            .put("latest", edition.latest())
            .put("recordedAt", edition.recordedAt().toString())
            .put("version", edition.version())
            .put("revision", edition.revision())
            .put("methods", edition.methods());
    json.set("report", edition.report().json());
    if (!edition.feedWarnings().isEmpty()) {
      json.putArray("feedWarnings")
          .addAll(edition.feedWarnings().stream().map(EditionJson::write).toList());
    }
    json.putArray("parts").addAll(edition.parts().stream().map(EditionJson::write).toList());
    return json.set("since", Results.tree(edition.since()));
  }

  private static ObjectNode write(Edition.Part part) {
    ObjectNode json = Json.object();
    Answer answer = part.answer();
    if (answer == null) {
      return part.problem() == null ? json : json.set("problem", write(part.problem()));
    }
    json.set("parameters", answer.parameters());
    json.set("fields", answer.fields());
    json.set("bases", Results.tree(answer.bases()));
    ArrayNode warnings = json.putArray("warnings");
    answer
        .warnings()
        .forEach(
            warning ->
                warnings
                    .addObject()
                    .put("code", Words.of(warning.code()))
                    .set("message", write(warning.message())));
    return json;
  }

  /** Writes a message as an array of its template and then its arguments. */
  private static ArrayNode write(Message message) {
    ArrayNode json = Json.object().arrayNode().add(message.template());
    for (Object argument : message.arguments()) {
      if (argument instanceof Message inner) {
        json.add(write(inner));
      } else if (argument instanceof LocalDate date) {
        json.addObject().put("date", date.toString());
      } else if (argument instanceof Double number && Double.isFinite(number)) {
        json.add(number);
      } else {
        json.add(argument.toString());
      }
    }
    return json;
  }

  /**
   * Reads a stored edition. {@code present} is the log's head at the edition's position. The result
   * keeps the hash that was stored at issue.
   */
  public static Edition read(
      Edition.Issue issue,
      int format,
      String content,
      Head present,
      IntFunction<Institution> institutions) {
    if (format != FORMAT) {
      throw new IllegalStateException("An edition has the unknown format " + format);
    }
    JsonNode json = Json.parse(content);
    Head head =
        new Head(
            present.key(),
            present.definition(),
            present.position(),
            Digest.parse(json.get("hash").asText()),
            present.patients(),
            present.secret());
    Report report = Report.read(json.get("report"), head.definition(), Sites.ALL);
    List<Edition.Part> parts =
        IntStream.range(0, report.sections().size())
            .mapToObj(i -> part(report.sections().get(i), json.get("parts").get(i), head))
            .toList();
    return new Edition(
        issue,
        report,
        institutions.apply(json.path("institution").asInt()),
        json.path("comment").asText(),
        head,
        json.get("latest").longValue(),
        Instant.parse(json.get("recordedAt").asText()),
        json.get("version").asText(),
        json.path("revision").asInt(1),
        json.get("methods").asText(),
        json.path("feedWarnings").valueStream().map(EditionJson::message).toList(),
        parts,
        json.hasNonNull("since") ? since(json.get("since")) : null);
  }

  private static Edition.Part part(Section section, JsonNode json, Head head) {
    if (!section.hasAnalysis()) {
      return Edition.Part.ofText(section);
    }
    if (json.has("problem")) {
      return Edition.Part.refused(section, message(json.get("problem")));
    }
    List<Warning> warnings =
        json.get("warnings")
            .valueStream()
            .map(
                w ->
                    new Warning(
                        Words.find(Warning.Code.class, w.get("code").asText()).orElseThrow(),
                        message(w.get("message"))))
            .toList();
    Map<String, Long> bases =
        json.get("bases")
            .propertyStream()
            .collect(Collectors.toMap(Map.Entry::getKey, base -> base.getValue().longValue()));
    return new Edition.Part(
        section,
        new Answer(
            head,
            section.question().analysis(),
            (ObjectNode) json.get("parameters"),
            (ObjectNode) json.get("fields"),
            warnings,
            bases,
            false,
            Answer.Computed.FULL),
        null);
  }

  private static Message message(JsonNode json) {
    return new Message(
        json.get(0).asText(), json.valueStream().skip(1).map(EditionJson::argument).toList());
  }

  private static Object argument(JsonNode json) {
    if (json.isContainerNode()) {
      return json.isArray() ? message(json) : LocalDate.parse(json.get("date").asText());
    }
    return json.isNumber() ? (Object) json.doubleValue() : json.asText();
  }

  private static HeadlineChanges since(JsonNode json) {
    return new HeadlineChanges(
        json.get("edition").intValue(),
        json.get("position").longValue(),
        json.get("until").textValue(),
        json.get("changes").valueStream().map(EditionJson::change).toList());
  }

  private static HeadlineChanges.Change change(JsonNode json) {
    ToDoubleFunction<String> number =
        name -> json.get(name).isNumber() ? json.get(name).doubleValue() : Double.NaN;
    Function<String, HeadlineChanges.Place> place =
        name ->
            new HeadlineChanges.Place(
                json.get(name).get("section").intValue(), json.get(name).get("pointer").asText());
    return new HeadlineChanges.Change(
        json.get("label").asText(),
        Words.find(Headline.Kind.class, json.get("kind").asText()).orElseThrow(),
        place.apply("was"),
        place.apply("is"),
        number.applyAsDouble("previous"),
        number.applyAsDouble("value"),
        number.applyAsDouble("followUp"),
        number.applyAsDouble("late"),
        number.applyAsDouble("corrections"),
        json.has("method") ? number.applyAsDouble("method") : 0);
  }
}
