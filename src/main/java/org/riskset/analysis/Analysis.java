package org.riskset.analysis;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JavaType;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.TableSource;
import org.riskset.result.shape.RecordShape;

/**
 * An entry of the catalogue. Its route, form, OpenAPI and files follow from it.
 *
 * @param resultType the type of what the estimator gives
 * @param own its parameters, besides the {@link CommonParameters}
 * @param tables where its result has tables; the first that an answer has is the main one
 * @param methods the sentence that describes it in a report
 */
public record Analysis(
    String name,
    Message title,
    JavaType resultType,
    Function<AnalysisContext, ? extends AnalysisResult> estimator,
    RCode r,
    List<Parameter<?>> own,
    List<TableSource> tables,
    Set<Trait> traits,
    Function<Presentation, Message> methods) {

  /** What sets some analyses apart. */
  public enum Trait {
    /** It may take long, and so runs in the bounded pool. */
    HEAVY,
    /** It takes an inexact outcome's interval as it is, unless told to give it a point. */
    USES_INTERVALS,
    /** It counts by calendar day, and not on rows. In an edition it ends on the day of issue. */
    BY_CALENDAR_DAY,
    /** It describes every patient and covariate, and so also those with no time at risk. */
    DESCRIBES_EVERYONE,
    /** Its curve is a share of the patients, which people read as a percentage. */
    CURVE_OF_SHARES,
    /** It follows every move between states, and no one event. */
    EVERY_STATE,
    /** It counts every event of a patient, and so implies {@code recurrent=true}. */
    RECURRENT,
    /** Its answer names patients. */
    PATIENT_LEVEL
  }

  public static <R extends Record & AnalysisResult> Analysis of(
      String name,
      Message title,
      Class<R> result,
      Function<AnalysisContext, R> estimator,
      RCode r) {
    return of(name, title, RecordShape.type(result), estimator, r);
  }

  /** Declares an analysis whose result has type arguments. */
  public static Analysis of(
      String name,
      Message title,
      JavaType result,
      Function<AnalysisContext, ? extends AnalysisResult> estimator,
      RCode r) {
    return new Analysis(
        name,
        title,
        result,
        estimator,
        r,
        List.of(),
        List.of(),
        Set.of(),
        in ->
            Message.of(
                "The analysis %s follows the page on methods in Riskset's manual.",
                quote(in.language().say(title))));
  }

  /** Adds parameters. */
  public Analysis taking(Parameter<?>... more) {
    List<Parameter<?>> all = Stream.concat(own.stream(), Stream.of(more)).toList();
    return new Analysis(name, title, resultType, estimator, r, all, tables, traits, methods);
  }

  /** Adds tables. */
  public Analysis showing(TableSource... more) {
    List<TableSource> all = Stream.concat(tables.stream(), Stream.of(more)).toList();
    return new Analysis(name, title, resultType, estimator, r, own, all, traits, methods);
  }

  public Analysis with(Trait trait) {
    Set<Trait> all = EnumSet.of(trait);
    all.addAll(traits);
    return new Analysis(name, title, resultType, estimator, r, own, tables, all, methods);
  }

  public Analysis describedAs(Function<Presentation, Message> sentence) {
    return new Analysis(name, title, resultType, estimator, r, own, tables, traits, sentence);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** A line on when to use it, or nothing if the bundles have none. */
  public String about(Language language) {
    String word = "about " + name;
    return language.word(word).equals(word) ? "" : language.word(word);
  }

  /** Whether all its figures are about the event, and not about every outcome. */
  public boolean countsOneEvent() {
    return !has(Trait.BY_CALENDAR_DAY) && !has(Trait.DESCRIBES_EVERYONE) && !has(Trait.EVERY_STATE);
  }

  public List<Parameter<?>> parameters() {
    return Stream.concat(own.stream(), CommonParameters.ALL.stream()).toList();
  }

  /** The type of its {@link Answer.Fields}. */
  public JavaType fieldsType() {
    return RecordShape.type(Answer.Fields.class, resultType);
  }
}
