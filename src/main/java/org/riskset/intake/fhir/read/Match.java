package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.resource.Resource;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.result.Problem;

/**
 * What one resource gives to one {@link Use} of a mapping. It is held as a row of text, so that it
 * can be sorted on disk, and shown and blamed as a table's row is.
 */
record Match(Line line) {
  static final int TIME = 0;
  static final int VALUE = 1;

  /** The status that keeps it from counting, or a blank. */
  static final int STATUS = 2;

  /** The {@link Use#key}. It is blank for a version of a resource that is no longer selected. */
  static final int USE = 3;

  static final int UNIT = 4;
  static final int CODE = 5;

  /** The resource's name, such as {@code Condition/17}. */
  static final int RESOURCE = 6;

  /** The names of the cells that a dry run shows. */
  static final List<String> SHOWN =
      List.of("date", "value", "status", "use", "unit", "code", "resource");

  private static final int TYPE = 7;
  private static final int TIME_ELEMENT = 8;
  private static final int VALUE_ELEMENT = 9;
  private static final int VALUE_KIND = 10;
  private static final int SPELLINGS = 11;
  static final int SERVER = 12;
  static final int VERSION = 13;
  static final int UPDATED = 14;

  /** The number of the resource in the file, which tells two copies of it apart. */
  static final int COPY = 15;

  /** What its copies have in common. */
  static final int IDENTITY = 16;

  private static final int MARK = 17;

  /** What its {@link Mark} is about. */
  static final int MARKED = 18;

  static final int WIDTH = 19;

  /** Longer text is cut to bound the sort's memory. It is still too long for anything to accept. */
  private static final int LONGEST_NAME = 500;

  private static final int LONGEST_VALUE = 50_000;
  private static final String BETWEEN_SPELLINGS = "\n";
  private static final BitSet NOTHING_MERGED = new BitSet();

  /** Something about a resource that matters only if its patient is in the cohort. */
  enum Mark {
    NONE,
    /** A Condition that is not confirmed. It counts, and a note says so. */
    UNCONFIRMED,
    MODIFIER_EXTENSION,
    MISSHAPEN_CODE,
    ABSENT_MEDICATION,
    AMBIGUOUS_PATIENT,
    DELETED,
    DIFFERING_COPIES,
    NO_ID,
    SEVERAL_IDS,
    /** A Patient whose records go to the one that replaces it. */
    REPLACED,
    REPLACED_BY_ABSENT
  }

  /** Starts the matches of a resource, with no use, time or value yet. */
  static Match of(Resource resource, long copy) {
    String[] cells = new String[WIDTH];
    Arrays.fill(cells, "");
    cells[RESOURCE] = clipped(resource.name());
    cells[TYPE] = resource.type();
    cells[STATUS] = resource.whyNotCounted();
    cells[SERVER] = clipped(resource.server());
    cells[VERSION] = clipped(resource.meta().path("versionId").asText());
    cells[UPDATED] = clipped(resource.meta().path("lastUpdated").asText());
    cells[COPY] = Long.toString(copy);
    cells[IDENTITY] = resource.hasIdentity() ? "" : cells[COPY];
    return new Match(line(resource.line(), resource.file(), cells));
  }

  static String clipped(String text) {
    return clipped(text, LONGEST_NAME);
  }

  private static String clipped(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest);
  }

  static Line line(int row, String file, String... cells) {
    return new Line(row, Arrays.asList(cells), List.of(), NOTHING_MERGED, false, file);
  }

  private Match changed(Consumer<String[]> change) {
    String[] cells = line.cells().toArray(String[]::new);
    change.accept(cells);
    return new Match(line(line.row(), requireNonNull(line.sheet()), cells));
  }

  Match used(Use use, String code, Resource.Element time, ResourceValue value) {
    return changed(
        cells -> {
          cells[USE] = use.key();
          cells[CODE] = clipped(code);
          cells[TIME] = clipped(time.text());
          cells[TIME_ELEMENT] = time.name();
          cells[VALUE] = clipped(value.text(), LONGEST_VALUE);
          cells[UNIT] = clipped(value.unit());
          cells[VALUE_ELEMENT] = clipped(value.element());
          cells[VALUE_KIND] = value.isAbsent() ? "" : value.kind().name();
          cells[SPELLINGS] =
              clipped(String.join(BETWEEN_SPELLINGS, value.spellings()), LONGEST_VALUE);
        });
  }

  Match with(int cell, String text) {
    return changed(cells -> cells[cell] = text);
  }

  Match marked(Mark mark, String about) {
    return with(MARK, mark == Mark.NONE ? "" : mark.name()).with(MARKED, clipped(about));
  }

  String cell(int index) {
    return line.cell(index);
  }

  /** The same for all copies of one resource, and for nothing else. */
  String identity() {
    return cell(IDENTITY).isEmpty() ? cell(RESOURCE) : cell(RESOURCE) + " " + cell(IDENTITY);
  }

  /** The number of its characters. */
  int length() {
    int length = 0;
    for (String cell : line.cells()) {
      length += cell.length();
    }
    return length;
  }

  boolean counts() {
    return cell(STATUS).isEmpty();
  }

  boolean isOf(ResourceType type) {
    return cell(TYPE).equals(type.toString());
  }

  Mark mark() {
    return cell(MARK).isEmpty() ? Mark.NONE : Mark.valueOf(cell(MARK));
  }

  ResourceValue value() {
    String spellings = cell(SPELLINGS);
    return cell(VALUE_KIND).isEmpty()
        ? ResourceValue.ABSENT
        : new ResourceValue(
            ResourceValue.Kind.valueOf(cell(VALUE_KIND)),
            cell(VALUE_ELEMENT),
            cell(VALUE),
            spellings.isEmpty() ? List.of() : List.of(spellings.split(BETWEEN_SPELLINGS, -1)));
  }

  /**
   * Locates a fault. A time is named by its element, and a value by its place in the mapping, where
   * its remedy goes.
   */
  Problem problem(int cell, @Nullable String patient, Problem.Reason reason, Message why) {
    String column =
        switch (cell) {
          case TIME -> cell(TYPE) + "." + cell(TIME_ELEMENT);
          case VALUE -> cell(USE);
          case STATUS ->
              cell(TYPE)
                  + (isOf(ResourceType.CONDITION)
                      ? ".verificationStatus"
                      : isOf(ResourceType.PATIENT) ? ".deceased" : ".status");
          default -> null;
        };
    String value = column == null ? null : printable(cell(cell));
    String id = patient == null || !Selection.isId(patient) ? null : printable(patient);
    Problem.Origin origin =
        new Problem.Origin(requireNonNull(line.sheet()), printable(cell(RESOURCE)));
    return new Problem(null, line.row(), column, value, id, reason, why, null, origin);
  }

  private static String printable(String text) {
    return Problem.shortened(text).replaceAll("\\p{Cc}", " ");
  }
}
