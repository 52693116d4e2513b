package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.db.PrivateFiles;

/** Dashboards in Chromium, through a real nginx. */
@Timeout(300)
class ProxyTrial extends InBrowser {
  private interface Visit {
    void through(String address) throws Exception;
  }

  private static void withNginx(String kind, Visit visit) throws Exception {
    Path folder = TestDatabase.temporaryFolder();
    int port = Product.freePort();
    OwnCertificate.in(folder);
    String plain =
        "server { listen 127.0.0.1:%d; location / { proxy_pass http://127.0.0.1:%d; %%s } }"
            .formatted(port, demo.port);
    String server =
        switch (kind) {
          case "shipped" ->
              Files.readString(Path.of("deploy/nginx.conf"))
                  .replace("riskset:8080", "127.0.0.1:" + demo.port)
                  .replace("listen 443", "listen 127.0.0.1:" + port)
                  .replace("/etc/nginx/tls", folder.toString());
          case "buffering" -> plain.formatted("proxy_ignore_headers X-Accel-Buffering;");
          default -> plain.formatted("");
        };
    String paths =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(name -> name + "_temp_path " + folder.resolve(name) + ";")
            .collect(Collectors.joining());
    Path settings =
        Files.writeString(
            folder.resolve("nginx.conf"),
            "daemon off; pid %s/pid; events {} http { access_log off; %s\n%s }"
                .formatted(folder, paths, server));
    try (Product nginx =
        Product.start(
            List.of("/usr/sbin/nginx", "-e", "stderr", "-c", settings.toString()),
            Path.of("."),
            port,
            Map.of())) {
      Patience.until(
          "nginx listens", () -> Files.exists(folder.resolve("pid")) || !nginx.process.isAlive());
      assertThat(nginx.process.isAlive()).as(nginx.output()).isTrue();
      visit.through((kind.equals("shipped") ? "https" : "http") + "://127.0.0.1:" + port);
    } finally {
      PrivateFiles.delete(folder);
    }
  }

  @ParameterizedTest
  @CsvSource({"shipped, h2", "default, http/1.1"})
  void tenDashboardsStayLive(String kind, String protocol) throws Exception {
    withNginx(
        kind,
        address -> {
          Page first = signIn("admin", "en", address);
          assertThat(
                  first.evaluate("performance.getEntriesByType('navigation')[0].nextHopProtocol"))
              .isEqualTo(protocol);
          // Longer than nginx waits by default for a silent stream.
          Dashboards.tenStayLive(first, demo.admin(), Duration.ofSeconds(65));
        });
  }

  @Test
  void aDashboardSaysSoIfAProxyHoldsTheStreamBack() throws Exception {
    withNginx(
        "buffering",
        address -> {
          Page page = signIn("viewer", "en", address);
          page.navigate("/cohorts/epidemic");
          page.waitForTimeout(5000);
          assertThat(page.locator("#live")).containsText("Connection lost");
        });
  }
}
