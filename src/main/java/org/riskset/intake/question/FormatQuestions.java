package org.riskset.intake.question;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.format.table.Sheet;
import org.riskset.intake.profile.Column;
import org.riskset.intake.question.Question.Choice;

/**
 * The questions on how a file is written. Each has the name of the key that it sets in {@code
 * format}.
 */
public final class FormatQuestions {
  private static final String DETECT = "detect";
  private static final String SHEET = "sheet:";
  private static final String SIMILAR_SHEETS = "all";

  private static final Map<Remedy, String> KEYS =
      new EnumMap<>(
          Map.of(
              Remedy.ENCODING, "encoding",
              Remedy.DATES, "dates",
              Remedy.SWAPPED_DATES, "swappedDates",
              Remedy.EPOCH, "epoch",
              Remedy.PARTIAL_DATES, "partialDates",
              Remedy.DECIMAL, "decimal"));

  private FormatQuestions() {}

  /** Writes the answers that have been given into a format. */
  public static void apply(Interview interview, ObjectNode format) {
    KEYS.forEach(
        (remedy, key) -> {
          String answer =
              interview.given(key).isEmpty() ? null : interview.decide(settled(remedy), null);
          if (answer != null && remedy == Remedy.SWAPPED_DATES) {
            format.put(key, Boolean.parseBoolean(answer));
          } else if (answer != null && !answer.equals(DETECT)) {
            format.put(key, answer);
          }
        });
  }

  /** Adds a question with which the user can override what was detected. */
  public static void offer(Interview interview, Remedy remedy, JsonNode format) {
    Question question = settled(remedy);
    if (interview.decisions().stream()
        .noneMatch(known -> known.question().id().equals(question.id()))) {
      List<Choice> choices = new ArrayList<>(question.choices());
      choices.add(0, Choice.of(DETECT, Message.of("As the file shows")));
      interview.decide(
          Question.of(question.id(), question.message(), choices),
          format.path(question.id()).asText(DETECT));
    }
  }

  public static boolean isOne(Question question) {
    return KEYS.containsValue(question.id())
        || List.of("sheet", "header", "dayNumbers").contains(question.id());
  }

  static boolean covers(Remedy remedy) {
    return KEYS.containsKey(remedy);
  }

  /** Builds the question as it is shown after it is answered, when no cell raises it any more. */
  public static Question settled(Remedy remedy) {
    Message topic =
        switch (remedy) {
          case ENCODING -> Message.of("In which encoding is the file saved?");
          case DATES -> Message.of("In which order are the dates written?");
          case SWAPPED_DATES -> Message.of("Has a spreadsheet swapped day and month?");
          case EPOCH -> Message.of("From which day do the day numbers count?");
          case PARTIAL_DATES -> Message.of("Which day stands for a date that has none?");
          default -> Message.of("Which is the decimal mark?");
        };
    return Question.of(requireNonNull(KEYS.get(remedy)), topic, choices(remedy));
  }

  /** Builds the question with the cell that raised it. */
  public static Question raised(Remedy remedy, @Nullable Column column, String cell) {
    Question plain = settled(remedy);
    String where = column == null ? "" : column.quoted();
    Message evidence =
        switch (remedy) {
          case ENCODING -> Message.of("It could not be told from the text.");
          case DATES ->
              Message.of("The file does not settle it: see %s in %s.", quote(cell), where);
          case SWAPPED_DATES ->
              Message.of(
                  "In %s the date cells, such as %s, all fall on days 1 to 12, and the dates in text on later days. That is what a spreadsheet does when it is set to another country.",
                  where, quote(cell));
          default -> Message.of("%s has %s.", where, quote(cell));
        };
    return Question.of(plain.id(), Message.of("%s %s", plain.message(), evidence), plain.choices())
        .on(column);
  }

  private static List<Choice> choices(Remedy remedy) {
    return switch (remedy) {
      case ENCODING ->
          List.of(
              Choice.of("UTF-8", Message.of("%s", "UTF-8")),
              Choice.of("windows-1252", Message.of("Windows, Western European")),
              Choice.of("IBM850", Message.of("DOS, Western European")),
              Choice.of("x-MacRoman", Message.of("Old Mac, Western European")),
              Choice.of("windows-1250", Message.of("Windows, Central European")),
              Choice.of("windows-1251", Message.of("Windows, Cyrillic")));
      case DATES ->
          List.of(
              Choice.of("dmy", Message.of("Day first: 03/04/2020 is 3 April")),
              Choice.of("mdy", Message.of("Month first: 03/04/2020 is 4 March")),
              Choice.of("ymd", Message.of("Year first: 20/03/04 is 4 March 2020")));
      case SWAPPED_DATES ->
          List.of(
              Choice.of("true", Message.of("Yes: swap them back")),
              Choice.of("false", Message.of("No: they are right as they are")));
      case EPOCH ->
          List.of(
              Choice.of(
                  "1960-01-01", Message.of("1960, as in SAS and Stata: 21915 is 1 January 2020")),
              Choice.of("1970-01-01", Message.of("1970, as in R: 18262 is 1 January 2020")),
              Choice.of(
                  "1899-12-30", Message.of("1900, as in a spreadsheet: 21916 is 1 January 1960")));
      case PARTIAL_DATES ->
          List.of(
              Choice.of("middle", Message.of("The middle: the 15th, or 1 July")),
              Choice.of("first", Message.of("The first day of the month or year")));
      default ->
          List.of(
              Choice.of(
                  ".", Message.of("The point: 1.096 is just over one, and 1,096 over a thousand")),
              Choice.of(
                  ",", Message.of("The comma: 1.096 is over a thousand, and 1,096 just over one")));
    };
  }

  /**
   * Asks which sheets to read, if a workbook has several tables. Returns whether it set them in the
   * format.
   */
  public static boolean chooseSheets(Interview interview, Sheet sheet, ObjectNode format) {
    if (sheet.sheets().size() < 2 || format.has("sheet")) {
      return false;
    }
    List<Choice> choices = new ArrayList<>();
    List<String> similar = sheet.similarTables();
    if (similar.size() > 1) {
      choices.add(
          new Choice(
              SIMILAR_SHEETS,
              Message.of("All those with these columns, one after another"),
              Message.of("%s", String.join(", ", similar))));
    }
    sheet.sheets().forEach(name -> choices.add(Choice.of(SHEET + name, Message.of("%s", name))));
    String answer =
        interview.decide(
            Question.of("sheet", Message.of("Which sheet holds the patients?"), choices),
            sheet.tables().size() > 1 ? null : SHEET + sheet.sheetsRead().get(0));
    if (SIMILAR_SHEETS.equals(answer)) {
      similar.forEach(format.putArray("sheet")::add);
    } else if (answer != null) {
      format.put("sheet", answer.substring(SHEET.length()));
    }
    return answer != null;
  }

  /** Asks whether the first row is a patient, if it looks like one. Returns whether it is. */
  public static boolean lacksHeader(Interview interview, Sheet sheet, ObjectNode format) {
    if (!sheet.mayLackHeader() || format.has("header")) {
      return false;
    }
    Question question =
        Question.of(
            "header",
            Message.of("Row %s looks like data. Does it name the columns?", sheet.headerRow()),
            List.of(
                Choice.of("false", Message.of("No: the file has no header")),
                Choice.of("true", Message.of("Yes: those are the columns' names"))));
    boolean lacks = "false".equals(interview.decide(question, null));
    if (lacks) {
      format.put("header", false);
    }
    return lacks;
  }
}
