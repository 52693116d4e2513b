package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.app.host.DataFolder;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.app.postgres.EmbeddedPostgresTest;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;
import org.riskset.db.Schema;

@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class BackupIT {
  private static Path folder;
  private static Path data;
  private static Product node;

  @BeforeAll
  static void start(TestRun run) throws Exception {
    folder = TestDatabase.temporaryFolder();
    data = run.withEmptyDatabase(folder.resolve("data"));
    node = Product.serve(data, Product.freePort());
  }

  @AfterAll
  static void stop() throws IOException {
    node.close();
    PrivateFiles.delete(folder);
  }

  private static String riskset(int code, Path in, String... arguments) throws Exception {
    return Product.run(
            0,
            Map.of(),
            Stream.concat(Stream.of(arguments), Stream.of("--data=" + in)).toArray(String[]::new))
        .ends(code);
  }

  private static String file(String name) {
    return folder.resolve(name).toString();
  }

  /** As someone with the owner's password could. */
  private static void alter(String command, Client cohort) throws Exception {
    EmbeddedPostgresTest.ask(
        EmbeddedPostgres.runningIn(data),
        "alter table event disable trigger append_only; "
            + command.formatted(
                "cohort = (select key from cohort where id = '" + cohort.id() + "')")
            + "; alter table event enable always trigger append_only");
  }

  @Test
  void aBackupUnderWritesMovesToAnExternalDatabase(TestRun run) throws Exception {
    Client cohort = node.admin().create(Ward.JSON);
    Client analyst = cohort.grant("analyst");
    String odd = Events.entry("Zé \\\\N \\\\. \\\"ü\\\"", 0);
    JsonNode appended = cohort.post("events", odd, "Idempotency-Key", "k").json(201);
    try (Writers writers = new Writers(cohort)) {
      writers.awaitProgress();
      assertThat(riskset(0, data, "backup", file("moving.zip"))).contains(cohort.id() + ": intact");
      writers.awaitProgress();
    }
    assertThat(Files.getPosixFilePermissions(folder.resolve("moving.zip")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(riskset(1, data, "backup", file("moving.zip"))).contains("replaces nothing");

    try (Installation site = run.installation()) {
      site.run("owner", "restore", file("moving.zip")).ends(0);
      assertThat(site.run("owner", "restore", file("moving.zip")).ends(1))
          .hasLineCount(1)
          .contains("overwrites nothing");
      assertThat(site.node(Product.freePort()).ends(1)).hasLineCount(1).contains("--service-role");
      site.migrate();
      Client moved = site.node(Product.freePort()).ready().admin().cohort(cohort.id());
      long position = moved.position();
      assertThat(position).isGreaterThan(80).isLessThan(cohort.position());
      // The same token, and the same pseudonyms.
      assertThat(moved.as(analyst.token()).rows("", "drug"))
          .isEqualTo(analyst.rows("asOf=" + position, "drug"));
      assertThat(moved.post("events", odd, "Idempotency-Key", "k").json(201)).isEqualTo(appended);
      moved.create(Ward.JSON).append(Events.entry("new", 0));
      site.run("service", "rebuild").ends(0);
      site.run("service", "verify", "--against", file("moving.zip")).ends(0);
      site.run("service", "backup", file("moved.zip")).ends(0);
    }
  }

  @Test
  void verifyFindsAlterationsAndRebuildMendsOnlyTheRows(TestRun run) throws Exception {
    Client cohort = node.admin().create(Ward.JSON);
    cohort.append(
        Events.entry("p", 0), Events.death("p", 4), Events.entry("q", 0), Events.death("q", 6));
    alter("update patient_row set stop = 99 where %s", cohort);
    assertThat(riskset(3, data, "verify"))
        .contains(cohort.id() + ": DAMAGED. The stored rows differ");
    riskset(0, data, "rebuild");
    cohort.verify();

    String swap =
        "update event set payload = replace(payload::text, '%s', '%s')::json where %%s and position = 3";
    alter(swap.formatted("death", "relapse"), cohort);
    try {
      assertThat(riskset(3, data, "verify")).contains("position 3 does not match its hash");
      assertThat(riskset(3, data, "rebuild")).contains("left as they were");
      riskset(3, data, "backup", file("damaged.zip"));
      Path elsewhere = run.withEmptyDatabase(folder.resolve("elsewhere"));
      assertThat(riskset(1, elsewhere, "restore", file("damaged.zip")))
          .contains("Nothing was restored", "position 3");
      riskset(3, elsewhere, "restore", file("damaged.zip"), "--despite-damage");
    } finally {
      alter(swap.formatted("relapse", "death"), cohort);
    }
  }

  @Test
  void aLogThatWasCutShortWithItsHeadShowsAgainstABackup() throws Exception {
    Client cohort = node.admin().create(Ward.JSON);
    cohort.append(Events.entry("p", 0), Events.death("p", 4));
    riskset(0, data, "backup", file("whole.zip"));
    alter(
        "delete from event where %1$s and position = 3; delete from patient_row where %1$s; update cohort set position = 2, hash = (select hash from event where %1$s and position = 2) where id = '"
            + cohort.id()
            + "'",
        cohort);
    riskset(0, data, "verify");
    assertThat(riskset(3, data, "verify", "--against", file("whole.zip")))
        .contains("not the one in the backup");
  }

  @Test
  void aBrokenFileRestoresNothing() throws Exception {
    Path good = Path.of("src/test/resources/releases/0.1.0/backup.zip");
    Path target = folder.resolve("target");
    byte[] bytes = Files.readAllBytes(good);
    Files.write(folder.resolve("short.zip"), Arrays.copyOf(bytes, bytes.length / 2));
    assertThat(riskset(1, target, "restore", file("short.zip")))
        .hasLineCount(1)
        .contains("Cannot read");
    assertThat(riskset(1, target, "backup", file("none.zip"))).contains("no database");
    assertThat(target).doesNotExist();

    try (FileSystem zip =
        FileSystems.newFileSystem(Files.copy(good, folder.resolve("edited.zip")))) {
      Files.writeString(
          zip.getPath("account.tsv"),
          Files.readString(zip.getPath("account.tsv")).replace("ANALYST", "ADMIN"));
    }
    assertThat(riskset(1, target, "restore", file("edited.zip")))
        .contains("account.tsv does not match");
    assertThat(riskset(1, target, "verify")).contains("holds nothing");
    assertThat(riskset(1, data, "restore", good.toString())).contains("Another Riskset");
  }

  @Test
  void anEarlierSchemaIsBackedUpAsItIsAndUpgradedByARestore(TestRun run) throws Exception {
    Path earlier = run.withEmptyDatabase(folder.resolve("earlier"));
    try (DataFolder home = DataFolder.lock(earlier);
        EmbeddedPostgres postgres = EmbeddedPostgres.start(home)) {
      postgres
          .database()
          .use(
              source -> {
                Schema.migrate(source, 4);
                return source;
              });
      EmbeddedPostgresTest.ask(
          postgres.database(), "insert into panel values ('p', 'ward', 'Kept', 'summary', now())");
      assertThat(riskset(1, earlier, "verify")).contains("schema version 4", "./riskset migrate");
      riskset(0, earlier, "backup", file("earlier.zip"));
    }
    Path later = run.withEmptyDatabase(folder.resolve("later"));
    riskset(0, later, "restore", file("earlier.zip"));
    try (DataFolder home = DataFolder.lock(later);
        EmbeddedPostgres postgres = EmbeddedPostgres.start(home)) {
      assertThat(
              EmbeddedPostgresTest.ask(
                  postgres.database(), "select title from panel where dashboard = 'main'"))
          .isEqualTo("Kept");
      assertThat(postgres.database().use(Schema::versionOf)).isEqualTo(Schema.VERSION);
    }
  }

  private static String gpg(int code, String... arguments) throws Exception {
    Path home = Files.createDirectories(folder.resolve("gnupg"));
    List<String> command =
        new ArrayList<>(
            List.of(
                "gpg",
                "--batch",
                "--no-autostart",
                "--homedir",
                home.toString(),
                "--pinentry-mode",
                "loopback",
                "--no-symkey-cache",
                "--passphrase-file",
                file("passphrase")));
    command.addAll(List.of(arguments));
    return Product.start(command, Path.of("."), 0, Map.of()).ends(code);
  }

  @Test
  void anEncryptedBackupOpensWithItsPassphraseHereAndInGnuPG() throws Exception {
    Client cohort = node.admin().create(Ward.JSON);
    cohort.append(Events.entry("p", 0), Events.death("p", 4));
    String right =
        "--passphrase-file="
            + Files.writeString(folder.resolve("passphrase"), "coração de melão e limão\n");
    String wrong = "--passphrase-file=" + Files.writeString(folder.resolve("wrong"), "short\n");
    assertThat(riskset(1, data, "backup", file("secret.gpg"), wrong))
        .contains("at least 16 characters");
    assertThat(riskset(0, data, "backup", file("secret.gpg"), right))
        .doesNotContain("not encrypted");
    gpg(0, "--output", file("opened.zip"), "--decrypt", file("secret.gpg"));
    riskset(0, data, "verify", "--against", file("opened.zip"));

    Path target = folder.resolve("decrypted");
    assertThat(riskset(1, target, "restore", file("secret.gpg"))).contains("--passphrase-file");
    assertThat(riskset(1, target, "restore", file("secret.gpg"), wrong))
        .hasLineCount(1)
        .contains("passphrase is wrong");
    byte[] bytes = Files.readAllBytes(folder.resolve("secret.gpg"));
    bytes[bytes.length - 60] ^= 1; // in the zip's directory, which only the integrity check covers
    Files.write(folder.resolve("altered.gpg"), bytes);
    assertThat(riskset(1, target, "restore", file("altered.gpg"), right))
        .hasLineCount(1)
        .contains("altered or damaged");
    assertThat(target).doesNotExist();
    assertThat(riskset(0, target, "restore", file("secret.gpg"), right))
        .contains(cohort.id() + ": intact at position 3");
  }
}
