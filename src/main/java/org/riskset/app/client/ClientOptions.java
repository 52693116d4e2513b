package org.riskset.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import picocli.CommandLine.Option;

/** Which running server a command talks to, and as whom. */
final class ClientOptions {
  @Option(names = "--url", paramLabel = "URL", description = "The server's address.")
  URI url = URI.create("http://127.0.0.1:8080");

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "A file that holds the token. By default, RISKSET_TOKEN is used.")
  @Nullable Path tokenFile;

  ApiClient connect(Map<String, String> environment) {
    if (url.getHost() == null || !List.of("http", "https").contains(url.getScheme())) {
      throw Refusal.malformed("--url must be an address such as http://127.0.0.1:8080.");
    }
    String token =
        tokenFile == null
            ? environment.getOrDefault("RISKSET_TOKEN", "")
            : new String(read(tokenFile), UTF_8);
    if (!token.strip().matches("\\p{Graph}+")) {
      throw Refusal.malformed("Give a token in RISKSET_TOKEN, or in a file named by --token-file.");
    }
    return new ApiClient(url, token.strip());
  }

  static String cohortPath(String cohort) {
    return "cohorts/" + URLEncoder.encode(cohort, UTF_8);
  }

  static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException failure) {
      throw Refusal.malformed("Cannot read %s. Check its name and permissions.", file);
    }
  }
}
