package org.riskset.source.fhir;

import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.source.remote.RetryBudget;

/** An export that a server has accepted, known by the address of its status. */
final class ExportJob {
  private static final int MOST_PAGES = 1_000;
  private static final int MOST_FILES = 50_000;

  private final FhirCalls calls;
  private final RetryBudget budget;
  private final URI status;

  private ExportJob(FhirCalls calls, RetryBudget budget, URI status) {
    this.calls = calls;
    this.budget = budget;
    this.status = status;
  }

  static ExportJob kickOff(FhirCalls calls, RetryBudget budget, URI operation) {
    FhirCalls.Answer accepted =
        budget.retrying(
            () -> {
              FhirCalls.Answer answer = calls.send(operation, ExportJob::askForNewJob);
              if (answer.status() == 404) {
                throw Refusal.invalid(
                    "The server has no such export (status 404). Check the source's URL, LEVEL and GROUP.");
              }
              if (answer.status() != 202) {
                throw Replies.failure(Message.of("Starting the export"), answer.reply());
              }
              return answer;
            });
    String location =
        accepted
            .reply()
            .headers()
            .firstValue("Content-Location")
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "The server accepted the export, but sent no Content-Location."));
    return new ExportJob(calls, budget, AllowedHosts.resolve(accepted.address(), location));
  }

  /**
   * Unless told otherwise, some servers answer a repeated kick-off with the earlier job's files.
   */
  private static HttpRequest.Builder askForNewJob(HttpRequest.Builder request) {
    return request
        .header("Accept", "application/fhir+json")
        .header("Prefer", "respond-async")
        .header("Cache-Control", "no-cache");
  }

  /** Waits until the export is complete, and lists the files of every page of its manifest. */
  List<Manifest.File> awaitFiles() {
    Map<URI, Manifest.File> files = new LinkedHashMap<>();
    Set<URI> pages = new HashSet<>();
    for (Optional<URI> page = Optional.of(status); page.isPresent(); ) {
      if (!pages.add(page.get()) || pages.size() > MOST_PAGES || files.size() > MOST_FILES) {
        throw Refusal.invalid(
            "The server's list of files does not end within %s pages and %s files.",
            MOST_PAGES, MOST_FILES);
      }
      Manifest manifest = await(page.get());
      manifest.files().forEach(file -> files.putIfAbsent(file.url(), file));
      page = manifest.next();
    }
    return List.copyOf(files.values());
  }

  private Manifest await(URI page) {
    for (int round = 0; ; round++) {
      Poll poll = budget.retrying(() -> poll(page));
      if (poll.manifest().isPresent()) {
        return poll.manifest().get();
      }
      budget.backOff(poll.retryAfter(), round);
    }
  }

  private record Poll(Optional<Manifest> manifest, Optional<Duration> retryAfter) {}

  private Poll poll(URI page) {
    FhirCalls.Answer answer =
        calls.send(page, request -> request.header("Accept", "application/json"));
    return switch (answer.status()) {
      case 200 -> new Poll(Optional.of(Manifest.read(answer)), Optional.empty());
      case 202 -> new Poll(Optional.empty(), answer.reply().retryAfter());
      default -> throw Replies.failure(Message.of("Waiting for the export"), answer.reply());
    };
  }

  /**
   * Asks the server to cancel the job and remove its files, even after an interrupt. A refusal is
   * not a failure: servers need not support this, and then let the files expire.
   */
  void delete(FhirCalls brief) {
    boolean interrupted = Thread.interrupted();
    try {
      var unused =
          brief.send(status, request -> request.header("Accept", "application/fhir+json").DELETE());
    } catch (Refusal ignored) {
      // The export's own result, or its own failure, is what the run should report.
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
