package org.riskset.app.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.riskset.app.host.DataFolder;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.riskset.outside.ExternalSystem;

/** A durable PostgreSQL server in the data folder, behind a password and on loopback only. */
public final class EmbeddedPostgres implements AutoCloseable {
  /** The major version of the PostgreSQL programs on the class path. */
  static final String MAJOR_VERSION = "17";

  private static final String USER = "riskset";
  private static final String LOOPBACK = "127.0.0.1";
  private static final int PORT_ATTEMPTS = 3;
  private static final int PORT_LINE = 3;
  private static final Duration LONGEST_RECOVERY = Duration.ofMinutes(30);
  private static final Duration LONGEST_STOP = Duration.ofMinutes(2);
  private static final long POLL_MILLISECONDS = 50;

  /**
   * Characters that a shell interprets inside double quotes, which is how initdb and pg_ctl pass
   * paths.
   */
  private static final Pattern SHELL_SYNTAX = Pattern.compile("[\"$`\\\\\\p{Cntrl}]");

  private final PostgresAccount account;
  private final PostgresPrograms programs;
  private final Path cluster;
  private final Path passwordFile;
  private final Path log;
  private final String password;
  private final ScheduledExecutorService watch =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "riskset-postgres"));
  private int port;

  private EmbeddedPostgres(PostgresAccount account, Path home) throws IOException {
    this.account = account;
    cluster = home.resolve("cluster");
    passwordFile = home.resolve("password");
    log = home.resolve("server.log");
    if (Files.exists(cluster) && Files.notExists(passwordFile)) {
      throw Refusal.unavailable(
          "The database's password file %s is missing. Restore it from a copy of the data folder.",
          passwordFile);
    }
    password = PrivateFiles.secret(passwordFile);
    programs = PostgresPrograms.unpackInto(home);
    account.take(home);
  }

  public static EmbeddedPostgres start(DataFolder folder) throws IOException, InterruptedException {
    return start(folder, PostgresAccount.choose(folder.path(), home(folder)));
  }

  static EmbeddedPostgres start(DataFolder folder, PostgresAccount account)
      throws IOException, InterruptedException {
    if (SHELL_SYNTAX.matcher(folder.path().toString()).find()) {
      throw Refusal.invalid(
          "PostgreSQL cannot run in %s, because the path has one of \" $ ` \\ in it. Choose"
              + " another folder with --data.",
          folder.path());
    }
    requireSameMajorVersion(folder.path());
    EmbeddedPostgres server = new EmbeddedPostgres(account, PrivateFiles.folder(home(folder)));
    server.stop(); // PostgreSQL outlives a JVM that was killed.
    server.programs.deleteOtherVersions();
    if (Files.notExists(server.cluster)) {
      server.initialise();
    }
    server.listen();
    return server;
  }

  private static Path home(DataFolder folder) {
    return folder.path().resolve("postgres");
  }

  public static boolean existsIn(Path folder) {
    return Files.isDirectory(folder.resolve("postgres/cluster"));
  }

  /**
   * Refuses a folder made by another major version of PostgreSQL, whose files this one cannot open.
   */
  public static void requireSameMajorVersion(Path folder) throws IOException {
    String found = firstLine(folder.resolve("postgres/cluster/PG_VERSION")).strip();
    if (!found.isEmpty() && !found.equals(MAJOR_VERSION)) {
      throw Refusal.conflict(
          "The database in %s is of PostgreSQL %s, and this Riskset has %s. Run backup with the Riskset that made the folder, then restore with this one into a new folder.",
          folder, found, MAJOR_VERSION);
    }
  }

  public static boolean isRunningIn(Path folder) throws IOException {
    String postmaster = firstLine(folder.resolve("postgres/cluster/postmaster.pid"));
    return postmaster.matches("\\d{1,18}")
        && ProcessHandle.of(Long.parseLong(postmaster)).isPresent();
  }

  /** Returns the connection details of the server that another process runs in a folder. */
  public static Database runningIn(Path folder) throws IOException {
    Path pidFile = folder.resolve("postgres/cluster/postmaster.pid");
    List<String> lines = Files.exists(pidFile) ? Files.readAllLines(pidFile) : List.of();
    if (lines.size() <= PORT_LINE) {
      throw Refusal.unavailable(
          "The database in %s is starting or stopping. Try again shortly.", folder);
    }
    return at(
        Integer.parseInt(lines.get(PORT_LINE)),
        Files.readString(folder.resolve("postgres/password")).strip());
  }

  /** From now on, starts the server again on the same port whenever it has died. */
  public void keepRunning() {
    var unused = watch.scheduleWithFixedDelay(this::revive, 1, 1, TimeUnit.SECONDS);
  }

  private void revive() {
    try {
      String postmaster = firstLine(cluster.resolve("postmaster.pid"));
      if (!postmaster.matches("\\d{1,18}")
          || ProcessHandle.of(Long.parseLong(postmaster)).filter(programs::includes).isEmpty()) {
        stop();
        ProgramRun start = launch();
        ExternalSystem.DATABASE.failed(
            start.succeeded()
                ? Message.of("PostgreSQL had stopped, and runs again. See %s.", log.toString())
                : Message.of(
                    "PostgreSQL has stopped, and does not start. See %s.", log.toString()));
      }
    } catch (IOException | Refusal failure) {
      ExternalSystem.DATABASE.failed(
          Message.of("PostgreSQL has stopped, and does not start. See %s.", log.toString()));
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private ProgramRun launch() throws InterruptedException {
    return control("start", "--log=" + log, "--timeout=" + LONGEST_RECOVERY.toSeconds());
  }

  public Database database() {
    return at(port, password);
  }

  private static Database at(int port, String password) {
    return new Database("jdbc:postgresql://" + LOOPBACK + ":" + port + "/postgres", USER, password);
  }

  private void initialise() throws IOException, InterruptedException {
    Path draft = PrivateFiles.draftOf(cluster);
    ProgramRun initdb =
        account.run(
            programs.path("initdb"),
            "--pgdata=" + draft,
            "--username=" + USER,
            "--pwfile=" + passwordFile,
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            "--locale-provider=builtin",
            "--builtin-locale=C.UTF-8",
            "--data-checksums");
    if (!initdb.succeeded()) {
      throw Refusal.unavailable(
          "Cannot create the database in %s (%s). Choose another folder with --data, or set"
              + " RISKSET_DATABASE_URL to a PostgreSQL server.",
          cluster, complaint(initdb.output()));
    }
    PrivateFiles.publish(draft, cluster);
  }

  private void listen() throws IOException, InterruptedException {
    // Another process can take the free port before PostgreSQL binds it.
    for (int attempt = 1; ; attempt++) {
      port = freePort();
      Path settings = cluster.resolve("postgresql.conf");
      PrivateFiles.write(settings, PostgresSettings.forPort(port));
      account.take(settings);
      long logged = Files.exists(log) ? Files.size(log) : 0;
      ProgramRun start = launch();
      if (start.succeeded()) {
        return;
      }
      String said = logAfter(logged) + start.output();
      if (attempt == PORT_ATTEMPTS || !said.contains("could not bind")) {
        stop();
        throw Refusal.unavailable(
            "The embedded PostgreSQL did not start (%s). Its log, %s, says what to mend.",
            complaint(said), log);
      }
    }
  }

  private String logAfter(long offset) throws IOException {
    if (Files.notExists(log)) {
      return "";
    }
    try (var text = Files.newInputStream(log)) {
      text.skipNBytes(offset);
      return new String(text.readAllBytes(), UTF_8);
    }
  }

  /** The line of a program's output that says what went wrong. */
  private static String complaint(String output) {
    return output
        .lines()
        .filter(line -> line.matches(".*(FATAL|PANIC|error).*"))
        .findFirst()
        .or(() -> output.lines().findFirst())
        .orElse("");
  }

  /**
   * Stops the server, and returns once none of this folder's programs is running. The id in {@code
   * postmaster.pid} is signalled only if it is one of them: after a reboot, or in a copy of the
   * folder, it may belong to another process.
   */
  private void stop() throws IOException, InterruptedException {
    Path pidFile = cluster.resolve("postmaster.pid");
    long deadline = System.nanoTime() + LONGEST_STOP.toNanos();
    for (var running = programs.running(); !running.isEmpty(); running = programs.running()) {
      if (System.nanoTime() - deadline > 0) {
        throw Refusal.unavailable(
            "PostgreSQL process %d in %s does not stop. End it, then start again.",
            running.get(0).pid(), cluster);
      }
      String postmaster = firstLine(pidFile);
      if (running.stream().anyMatch(process -> postmaster.equals(Long.toString(process.pid())))) {
        control("stop", "--mode=fast");
      }
      Thread.sleep(POLL_MILLISECONDS);
    }
    Files.deleteIfExists(pidFile);
  }

  private static String firstLine(Path file) throws IOException {
    try {
      return new String(Files.readAllBytes(file), UTF_8).lines().findFirst().orElse("");
    } catch (NoSuchFileException stopped) {
      return "";
    }
  }

  private ProgramRun control(String action, String... options) throws InterruptedException {
    String[] command = {programs.path("pg_ctl"), action, "--silent", "--pgdata=" + cluster};
    return account.run(
        Stream.concat(Stream.of(command), Stream.of(options)).toArray(String[]::new));
  }

  public static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getAllByName(LOOPBACK)[0])) {
      return probe.getLocalPort();
    }
  }

  @Override
  public void close() throws IOException {
    try {
      watch.shutdown();
      watch.awaitTermination(LONGEST_STOP.toSeconds(), TimeUnit.SECONDS);
      stop();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt(); // The next start stops what is left.
    }
  }
}
