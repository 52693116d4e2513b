package org.riskset.source.fhir;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.Timekeeper;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.Exported;
import org.riskset.source.remote.RetryBudget;
import org.riskset.source.remote.TryLater;

/** One export, from kick-off to a zip of its files. It is whole, or it is refused. */
public final class BulkExport {
  private static final long LARGEST_BYTES = 16L << 30;

  /** How stores refuse a signed address that has expired. */
  private static final Set<Integer> EXPIRED = Set.of(400, 401, 403, 404, 410);

  private final FhirSettings settings;
  private final Set<String> types = new TreeSet<>(Set.of("Patient"));
  private final Timekeeper time;
  private final Optional<AccessTokens> tokens;
  private final RetryBudget budget;
  private final FhirCalls calls;
  private List<Manifest.File> renewed = List.of();
  private long bytesLeft = LARGEST_BYTES;

  /** Patient resources are exported whether or not they are among the types. */
  public BulkExport(FhirSettings settings, Set<String> types, Timekeeper time) {
    this.settings = settings;
    this.types.addAll(types);
    this.time = time;
    this.tokens =
        settings.client().map(client -> new AccessTokens(settings, client, this.types, time));
    this.budget = RetryBudget.ofExport(time, settings.limits());
    this.calls = new FhirCalls(settings.hosts(), tokens, budget);
  }

  static Refusal tooLarge() {
    return Refusal.tooLarge(
        "The export unpacks to more than %s GB. Export a smaller Group.", LARGEST_BYTES >> 30);
  }

  private FhirCalls briefCalls() {
    return new FhirCalls(settings.hosts(), tokens, RetryBudget.brief(time));
  }

  /** Asks for an access token, or else for the server's capabilities. It starts no export. */
  public Message check() {
    String place = WebCall.place(settings.base());
    if (tokens.isPresent()) {
      var unused = tokens.get().current(RetryBudget.brief(time));
      return Message.of("The client gets an access token for %s. No export was started.", place);
    }
    WebCall.Reply reply =
        briefCalls()
            .send(
                URI.create(settings.base() + "/metadata?_summary=true"),
                request -> request.header("Accept", "application/fhir+json"))
            .reply();
    if (reply.status() != 200 || !reply.body().contains("\"CapabilityStatement\"")) {
      throw Refusal.invalid(
          "%s answers with status %s, and not as a FHIR server does. Check the source's URL.",
          place, reply.status());
    }
    return Message.of("%s answers as a FHIR server. No export was started.", place);
  }

  public Exported writeTo(OutputStream out, Path scratch) throws IOException {
    URI operation =
        URI.create(settings.base() + settings.operation() + "?_type=" + String.join(",", types));
    ExportJob job = ExportJob.kickOff(calls, budget, operation);
    try {
      List<Manifest.File> files = job.awaitFiles();
      Path download = scratch.resolve("download");
      List<Message> notes = new ArrayList<>(readIssues(job, files, download));
      Set<String> found = writeZip(job, files, download, out);
      List<String> absent = types.stream().filter(type -> !found.contains(type)).toList();
      if (!absent.isEmpty() && !found.contains("")) {
        notes.add(Message.of("The export has no %s.", String.join(", ", absent)));
      }
      return new Exported(found.isEmpty(), notes);
    } finally {
      job.delete(briefCalls());
    }
  }

  /** Reads what the server reports, and refuses an export from which it has left something out. */
  private List<Message> readIssues(ExportJob job, List<Manifest.File> files, Path download)
      throws IOException {
    Issues issues = new Issues();
    for (Manifest.File file : files) {
      if (file.holdsIssues()) {
        fetch(job, file, download).addTo(issues);
      }
    }
    if (issues.isEmpty()) {
      return List.of();
    }
    Message reported =
        Message.of(
            "The export may be incomplete. The server reports errors: %s, and warnings: %s (%s).",
            issues.errors(), issues.warnings(), issues.toString());
    if (issues.errors() > 0 && !settings.acceptsPartial()) {
      throw Refusal.invalid(
          "%s Nothing was imported. See the server's log, or set the source's ACCEPT_PARTIAL.",
          reported);
    }
    return List.of(reported);
  }

  /** Returns the types of which there were resources. A server may send more than was asked. */
  private Set<String> writeZip(
      ExportJob job, List<Manifest.File> files, Path download, OutputStream out)
      throws IOException {
    Map<String, Integer> written = new HashMap<>();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Manifest.File file : files) {
        if (file.type().isEmpty() || types.contains(file.type())) {
          NdjsonFile content = fetch(job, file, download);
          if (content.resources() > 0) {
            String name = file.type().isEmpty() ? "Resources" : file.type();
            int number = written.merge(file.type(), 1, Integer::sum);
            zip.putNextEntry(new ZipEntry(name + "." + number + ".ndjson"));
            content.copyTo(zip);
          }
        }
      }
    }
    return written.keySet();
  }

  /** Downloads a file. If its address has expired, the manifest may have a new one. */
  private NdjsonFile fetch(ExportJob job, Manifest.File listed, Path download) {
    Manifest.File file = latest(listed);
    try {
      return budget.retrying(() -> download(file, download));
    } catch (Refusal refusal) {
      if (refusal.kind() != Refusal.Kind.FORBIDDEN) {
        throw refusal;
      }
      renewed = job.awaitFiles();
      Manifest.File again = latest(listed);
      if (again.equals(file)) {
        throw refusal;
      }
      return budget.retrying(() -> download(again, download));
    }
  }

  private Manifest.File latest(Manifest.File file) {
    List<Manifest.File> same = renewed.stream().filter(file::isSameAs).toList();
    return same.size() == 1 ? same.get(0) : file;
  }

  private NdjsonFile download(Manifest.File file, Path download) {
    FhirCalls.Answer answer = calls.download(file.url(), file.requiresToken(), bytesLeft, download);
    if (answer.status() != 200) {
      throw notServed(file, answer);
    }
    NdjsonFile content = NdjsonFile.inspect(download, bytesLeft);
    long promised = file.count().orElse(content.resources());
    if (content.resources() != promised) {
      throw Refusal.unavailable(
          "A file of the export has %s resources, and the server's list says %s.",
          content.resources(), promised);
    }
    bytesLeft -= content.bytes();
    return content;
  }

  private Refusal notServed(Manifest.File file, FhirCalls.Answer answer) {
    if ((answer.status() == 401 || answer.status() == 403)
        && file.requiresToken()
        && tokens.isPresent()
        && !settings.hosts().isTrusted(file.url())) {
      return new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of(
              "%s wants the access token for its files. If it may have it, add it to the source's TRUSTED_HOSTS.",
              WebCall.place(file.url())));
    }
    Refusal failure = Replies.failure(Message.of("Downloading a file"), answer.reply());
    return EXPIRED.contains(answer.status()) && !(failure instanceof TryLater)
        ? new Refusal(Refusal.Kind.FORBIDDEN, failure.detail())
        : failure;
  }
}
