package org.riskset.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.Client;
import org.riskset.json.Json;

/** A file that has been sent to a new cohort with a number x, a category ward, and death. */
record Upload(Client cohort, Client.Reply reply) {
  static final String HEADER = "id;in;out;dead;x\n";
  private static final String DEFINITION =
      """
      {'covariates': [{'name': 'x', 'type': 'number'}, {'name': 'ward', 'type': 'category', 'levels': ['A', 'B', 'C']}],
       'outcomes': [{'name': 'death', 'terminal': true}]}
      """;
  private static final String MAPPING =
      """
      {'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', 'covariates': {'x': 'x'},
       'status': {'column': 'dead', 'outcomes': {'1': 'death'}, 'censored': ['0']}}
      """;

  /** Patients p1, p2 and so on, who die ten days after entry with these values of x. */
  static String withValues(String... values) {
    return HEADER
        + IntStream.range(0, values.length)
            .mapToObj(i -> "p" + (i + 1) + ";2020-01-15;2020-01-25;1;" + values[i] + "\n")
            .collect(Collectors.joining());
  }

  private static String merged(String base, String fields) {
    ObjectNode json = (ObjectNode) Json.parse(base.replace('\'', '"'));
    return json.setAll((ObjectNode) Json.parse("{" + fields.replace('\'', '"') + "}")).toString();
  }

  static Client cohort(String fields) {
    return Client.admin().create(merged(DEFINITION, fields));
  }

  /** The keys given take the place of the usual mapping's. The file is text or a workbook. */
  static Upload of(Object file, String keys) {
    return into(cohort(""), file, keys);
  }

  static Upload onNumberClock(Object file, String keys) {
    return into(
        cohort("'clock': 'number'"), file, "'entry': null" + (keys.isEmpty() ? "" : ", " + keys));
  }

  static Upload into(Client cohort, Object file, String keys) {
    byte[] bytes = file instanceof Xlsx book ? book.bytes() : file.toString().getBytes(UTF_8);
    return new Upload(cohort, cohort.upload("imports", bytes, merged(MAPPING, keys)));
  }

  /** Each row as patient, start-stop, status and x. */
  @CanIgnoreReturnValue
  Upload gives(String... rows) {
    return givesOf("x", rows);
  }

  @CanIgnoreReturnValue
  Upload givesOf(String covariate, String... rows) {
    reply.json(200);
    assertThat(cohort.rows("", covariate)).containsExactlyInAnyOrder(rows);
    return this;
  }

  /** The values of x in a file from {@link #withValues}. */
  @CanIgnoreReturnValue
  Upload givesValues(String... values) {
    return gives(
        IntStream.range(0, values.length)
            .mapToObj(i -> "p" + (i + 1) + " 0-10 1 " + values[i])
            .toArray(String[]::new));
  }

  @CanIgnoreReturnValue
  Upload notes(String words) {
    assertThat(reply.json(200).get("notes").valueStream().map(JsonNode::asText))
        .anySatisfy(note -> assertThat(note).contains(words));
    return this;
  }

  /** Nothing is stored, and the first problem is on this row, or on none if it is 0. */
  void isAProblem(int row, String words) {
    JsonNode first = reply.json(422).at("/problems/0");
    assertThat(first.get("row").asInt()).as(first.toString()).isEqualTo(row);
    assertThat(first.get("message").asText()).contains(words);
  }

  List<String> entries() {
    reply.json(200);
    return cohort
        .read("events")
        .get("events")
        .valueStream()
        .filter(event -> event.get("type").asText().equals("entry"))
        .map(event -> event.get("at").asText())
        .toList();
  }
}
