package org.riskset.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.riskset.Client;
import org.riskset.app.Patience;
import org.riskset.app.TestDatabase;
import org.riskset.db.PrivateFiles;
import org.riskset.feed.run.FeedScheduler;

/** A cohort with a number x and death, and the empty folder of the source "inbox". */
abstract class WithFeed {
  static final String HEADER = "id,in,out,dead,x\n";
  static final String MAPPING =
      """
      {'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', 'covariates': {'x': 'x'},
       'status': {'column': 'dead', 'outcomes': {'1': 'death'}, 'censored': ['0']}}
      """;

  @Inject FeedScheduler scheduler;
  Client cohort;
  Path inbox;
  private int files;

  @BeforeEach
  void createCohortAndFolder() throws IOException {
    cohort =
        Client.admin()
            .create(
                """
                {'covariates': [{'name': 'x', 'type': 'number'}, {'name': 'ward', 'type': 'category', 'levels': ['A', 'B']}],
                 'outcomes': [{'name': 'death', 'terminal': true}]}
                """);
    inbox = Path.of(ConfigProvider.getConfig().getValue("riskset.source.inbox.path", String.class));
    Files.createDirectories(inbox);
  }

  /** So that no feed, file or notice is left for another test. */
  @AfterEach
  void removeFeedsAndFolder() throws Exception {
    sql("delete from feed; delete from notice where topic = 'feed'");
    scheduler.look();
    PrivateFiles.delete(inbox);
  }

  static void sql(String command) throws SQLException {
    try (Connection owner = TestDatabase.asOwner()) {
      owner.createStatement().execute(command);
    }
  }

  /** Defines the feed "inbox", with these fields besides its source and mapping. */
  @CanIgnoreReturnValue
  JsonNode define(String fields) {
    return define(cohort, fields).json(201);
  }

  static Client.Reply define(Client as, String fields) {
    return as.post(
        "feeds",
        "{'source': 'inbox', 'mapping': %s%s}"
            .formatted(MAPPING, fields.isEmpty() ? "" : ", " + fields));
  }

  /** A row of a patient who dies ten days after entry. */
  static String row(String id, Object x) {
    return id + ",2020-01-15,2020-01-25,1," + x + "\n";
  }

  /** Puts a file in the folder, as the newest. */
  void drop(String name, String... rows) throws IOException {
    Path file = Files.writeString(inbox.resolve(name), HEADER + String.join("", rows));
    Files.setLastModifiedTime(file, FileTime.from(1_600_000_000 + ++files, TimeUnit.SECONDS));
  }

  /** Runs the feed on request, and returns the run once it has ended. */
  @CanIgnoreReturnValue
  JsonNode run(String query) throws Exception {
    Client.Reply started = cohort.post("feeds/inbox/runs?" + query, "");
    started.json(202);
    return ended(started.header("Location"));
  }

  JsonNode ended(String run) throws Exception {
    Patience.until("the run ends", () -> !cohort.read(run).get("endedAt").isNull());
    return cohort.read(run);
  }

  /** Makes the feed due a while ago, and waits for its run. */
  void runOnSchedule() throws Exception {
    sql("update feed set next_due = now() - interval '3 days'");
    scheduler.look();
    ended("feeds/inbox/runs/" + cohort.read("feeds/inbox/runs").at("/runs/0/run"));
  }

  List<Path> scratchFolders() throws IOException {
    try (Stream<Path> uploads = Files.list(inbox.resolveSibling("uploads.tmp"))) {
      return uploads.filter(path -> path.toString().contains("/feed-")).toList();
    }
  }

  List<String> troubles() {
    return cohort.read("feeds/inbox").get("troubles").valueStream().map(JsonNode::asText).toList();
  }

  List<String> patients() {
    return cohort.rows("", "x").stream().map(row -> row.replace(" 0-10 1", "")).toList();
  }

  static List<String> states(JsonNode run) {
    return run.get("files")
        .valueStream()
        .map(file -> file.get("name").asText() + " " + file.get("state").asText())
        .toList();
  }
}
