package org.riskset.intake.fhir.resource;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Unreadable;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.Problem;
import org.riskset.json.Json;

/** Reads the resources of an upload in one pass, and notes what else it holds. */
public final class FhirExport {
  private static final int MOST_RESOURCES = 50_000_000;
  private static final int MOST_BROKEN_LINES = 1000;
  private static final int MOST_LINES_OF_LOG = 1_000_000;
  private static final int MOST_NAMED = 5;
  private static final int MOST_TYPES = 200;
  private static final int FILES_EXAMINED = 100;
  private static final Pattern TYPED = Pattern.compile("\"resourceType\"\\s{0,9}:\\s{0,9}\"");
  private static final Pattern JSON_NAME = Pattern.compile("(?i)\\.(ndjson|jsonl?)(\\.gz)?$");
  private static final Pattern NAMED_FOR_TYPE =
      Pattern.compile("\\b(" + String.join("|", ResourceType.names()) + ")");

  private final ResourceSink sink;
  private final Relay relay;
  private final ResourceParser parser;
  private final byte[] buffer = new byte[JsonLines.BUFFER_BYTES];
  private final Map<String, Integer> counts = new TreeMap<>();
  private final List<Message> passedOver = new ArrayList<>();

  /** The current file's objects that have no type. They are problems unless it is a log. */
  private final List<Resource> untyped = new ArrayList<>();

  private int resources;
  private int untypedCount;
  private int brokenLines;
  private int filesPassedOver;
  private int serverErrors;
  private int deletions;
  private int pages;

  private FhirExport(
      Set<ResourceType> types, Set<String> ofPatient, ResourceSink sink, Relay relay) {
    this.sink = sink;
    this.relay = relay;
    parser = new ResourceParser(types, ofPatient, new Counter());
  }

  /** Whether a file, or one in a zip, starts as FHIR in JSON does. */
  public static boolean recognises(Path path) {
    byte[] buffer = new byte[JsonLines.BUFFER_BYTES / 4];
    List<Boolean> examined = new ArrayList<>();
    try {
      ExportFiles.forEach(
          path,
          "",
          (name, content) -> {
            JsonLines lines = new JsonLines(content, buffer);
            examined.add(lines.startsAsJson() && TYPED.matcher(lines.head()).find());
            boolean workbook = name.endsWith(".xml") || name.equals("mimetype");
            return !examined.contains(true) && !workbook && examined.size() < FILES_EXAMINED;
          });
    } catch (Refusal unreadable) {
      return false; // the readers of tables say what is wrong with it
    }
    return examined.contains(true);
  }

  /**
   * Reads a whole upload, and refuses one that has no resource.
   *
   * @param types the types whose elements are needed
   * @param ofPatient the further elements that are needed of a Patient
   */
  public static FhirExport read(
      Path path, String name, Set<ResourceType> types, Set<String> ofPatient, ResourceSink sink) {
    try (Relay relay = new Relay()) {
      FhirExport export = new FhirExport(types, ofPatient, sink, relay);
      ExportFiles.forEach(
          path,
          name,
          (file, content) -> {
            export.readFile(file, new JsonLines(content, export.buffer), !file.equals(name));
            return true;
          });
      relay.finish();
      if (export.counts.isEmpty()) {
        throw notFhir();
      }
      return export;
    }
  }

  private static Unreadable notFhir() {
    return new Unreadable(
        0,
        Message.of(
            "The file has no FHIR resources, and the mapping's layout is fhir. Send NDJSON or a Bundle in UTF-8 JSON, or a zip or gzip of them. A table needs a mapping of its columns."));
  }

  private void readFile(String file, JsonLines lines, boolean inZip) throws IOException {
    if (inZip && !lines.startsAsJson() && !JSON_NAME.matcher(file).find()) {
      passOver(file);
      return;
    }
    int before = resources;
    if (lines.isDocument()) {
      readDocument(file, lines);
    } else {
      while (lines.next()) {
        readLine(file, lines);
      }
    }
    if (resources > before || NAMED_FOR_TYPE.matcher(file).find()) {
      Message why = Message.of("It is not a FHIR resource, since it has no resourceType.");
      untyped.forEach(part -> broken(part, why));
    } else if (!untyped.isEmpty()) {
      passOver(file);
    }
    untyped.clear();
  }

  private void passOver(String file) {
    if (filesPassedOver++ < MOST_NAMED) {
      passedOver.add(Message.of("%s", quote(file)));
    }
  }

  private void readDocument(String file, JsonLines lines) throws IOException {
    try (JsonParser tokens = lines.document()) {
      try {
        parser.readAll(tokens, file, 0);
      } catch (JsonProcessingException fault) {
        throw unreadable(file, tokens.currentLocation().getLineNr(), why(fault));
      }
    }
  }

  /** A fault within a Bundle hides its other entries, so it cannot be skipped as a line can. */
  private void readLine(String file, JsonLines lines) throws IOException {
    try (JsonParser tokens = lines.line()) {
      parser.readAll(tokens, file, lines.number());
    } catch (JsonProcessingException fault) {
      if (parser.stoppedInBundle()) {
        throw unreadable(file, lines.number(), why(fault));
      }
      broken(parser.unfinished(), why(fault));
    }
  }

  /** Jackson's own message is not used, because it may quote a patient's data. */
  private static Message why(JsonProcessingException fault) {
    if (fault instanceof StreamConstraintsException) {
      return Message.of(
          "The resource is nested more than %s deep, or the elements that are read exceed %s characters. Remove it.",
          ResourceParser.DEEPEST, ResourceParser.MOST_KEPT);
    }
    return fault instanceof JsonEOFException
            || fault.getOriginalMessage().startsWith("Unexpected end-of-input")
        ? Message.of(
            "It is not valid JSON, because it is cut short. Export or copy the file again.")
        : Message.of("It is not valid JSON for a FHIR resource, in UTF-8. Correct or remove it.");
  }

  private static FileRefusal unreadable(String file, int line, Message why) {
    return new FileRefusal(List.of(Problem.ofLine(file, line, Problem.Reason.FILE, why)));
  }

  private void broken(Resource part, Message why) {
    if (++brokenLines > MOST_BROKEN_LINES) {
      throw resources == 0
          ? notFhir()
          : unreadable(
              part.file(),
              part.line(),
              Message.of("More than %s lines cannot be read. %s", MOST_BROKEN_LINES, why));
    }
    relay.add(() -> sink.broken(part, why), parser.kept());
  }

  /** Counts what the parser finds, and passes on the resources with those that they contain. */
  private final class Counter implements ResourceSink {
    @Override
    public void resource(Resource resource) {
      String type = resource.type();
      if (type.isEmpty()) {
        keepUntyped(resource);
        return;
      }
      if (counts.size() < MOST_TYPES || ResourceType.named(type) != null) {
        counts.merge(Problem.shortened(type), 1, Integer::sum);
      }
      if (type.equals("Bundle")) {
        pages += resource.json().path("link").findValuesAsText("relation").contains("next") ? 1 : 0;
        return;
      }
      if (type.equals("OperationOutcome")) {
        List<String> severities = resource.json().findValuesAsText("severity");
        serverErrors += severities.contains("error") || severities.contains("fatal") ? 1 : 0;
      }
      if (++resources > MOST_RESOURCES) {
        throw Refusal.tooLarge(
            "A FHIR export has at most %s resources. Split it by patient.", MOST_RESOURCES);
      }
      relay.add(
          () -> {
            sink.resource(resource);
            resource.contained().forEach(sink::resource);
          },
          parser.kept());
    }

    @Override
    public boolean needsDisplays() {
      return sink.needsDisplays();
    }

    private void keepUntyped(Resource object) {
      if (++untypedCount > MOST_LINES_OF_LOG) {
        throw notFhir();
      }
      if (untyped.size() <= MOST_BROKEN_LINES) {
        ObjectNode subject = Json.object();
        subject.putObject("subject").put("reference", Problem.shortened(object.subjectKey()));
        untyped.add(new Resource(subject, object.file(), object.line(), object.entry(), "", null));
      }
    }

    @Override
    public void deleted(String key) {
      deletions++;
      relay.add(() -> sink.deleted(key), parser.kept());
    }
  }

  /** The number of resources, apart from Bundles and contained resources. */
  public int resources() {
    return resources;
  }

  /** The number of resources of each type. */
  public Map<String, Integer> counts() {
    return counts;
  }

  public List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    if (filesPassedOver > 0) {
      notes.add(
          Message.of(
              "Files with no FHIR resources, which were passed over: %s.",
              Message.list(passedOver, filesPassedOver)));
    }
    if (serverErrors > 0) {
      notes.add(
          Message.of(
              "The export may be incomplete. Errors that its server reported in an OperationOutcome: %s.",
              serverErrors));
    }
    if (pages > 0 && pages >= counts.getOrDefault("Bundle", 0)) {
      notes.add(
          Message.of(
              "The export may be incomplete: its Bundle is one page of a search, and the last page is not here."));
    }
    if (deletions > 0) {
      notes.add(
          Message.of(
              "Requests to delete a resource, which do not say what to retract and were passed over: %s.",
              deletions));
    }
    return notes;
  }
}
