package org.riskset.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.Client;
import org.riskset.Surfer;

/** Someone who reads and arranges a cohort's dashboards without a browser. */
record Reader(Surfer surfer, String home) {
  private static final AtomicInteger PEOPLE = new AtomicInteger();

  static Reader of(Client cohort, String role, String... sites) {
    String name = "reader-" + PEOPLE.incrementAndGet();
    String listed = Stream.of(sites).map(site -> "'" + site + "'").collect(Collectors.joining(","));
    cohort
        .post(
            "/api/v1/users",
            "{'name': '%s', 'password': '%s', 'role': '%s', 'cohorts': ['%s'], 'sites': [%s]}"
                .formatted(name, Surfer.PASSWORD, role, cohort.id(), listed))
        .json(201);
    Surfer surfer = new Surfer(cohort);
    surfer.signIn(name, Surfer.PASSWORD);
    return new Reader(surfer, "/cohorts/" + cohort.id());
  }

  String page(String query) {
    Client.Reply reply = surfer.get(home + query);
    assertThat(reply.status()).as(reply::text).isEqualTo(200);
    return reply.text();
  }

  void post(String path, String form) {
    Client.Reply reply = surfer.post(home + path, form);
    assertThat(reply.status()).as(reply::text).isEqualTo(303);
  }

  String markup(String query, String panel) {
    return page(query)
        .split("<section id=\"panel-" + panel + "\"[^>]*>", 2)[1]
        .split("</section>", 2)[0];
  }

  /** A panel's text without its drawings. */
  String panel(String query, String panel) {
    return text(markup(query, panel));
  }

  /** Each headline figure's text. */
  List<String> headlines(String query) {
    return Pattern.compile("(?s)class=\"card key-figure\">(.*?)<div class=\"trend\">")
        .matcher(page(query))
        .results()
        .map(card -> text(card.group(1)))
        .toList();
  }

  static String text(String markup) {
    return markup
        .replaceAll("(?s)<svg.*?</svg>|<[^>]*>", " ")
        .replaceAll("\\s+", " ")
        .replace("&#39;", "'")
        .strip();
  }
}
