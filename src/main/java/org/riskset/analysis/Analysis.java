package org.riskset.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.result.SmallCounts;
import org.riskset.result.Table;

/**
 * An entry of the catalogue. The route, OpenAPI and CSV follow from it, with no code of their own.
 *
 * @param own its parameters, besides the {@link CommonParameters} ones
 * @param tables where its result has tables; the first that an answer has is its main one
 * @param estimator gives a record, whose components become the answer's fields
 */
public record Analysis(
    String name,
    Message title,
    List<Parameter<?>> own,
    List<Table.Source> tables,
    Set<Trait> traits,
    Function<AnalysisContext, Object> estimator,
    Masking counts) {
  public Analysis(
      String name,
      Message title,
      List<Parameter<?>> own,
      List<Table.Source> tables,
      Set<Trait> traits,
      Function<AnalysisContext, Object> estimator) {
    this(name, title, own, tables, traits, estimator, Masking.NONE);
  }

  /** Withholds the small counts that only this analysis has. */
  @FunctionalInterface
  public interface Masking {
    Masking NONE = (fields, answer, counts) -> {};

    /** The fields are a copy of those of the answer, which has nothing withheld. */
    void mask(ObjectNode fields, Answer answer, SmallCounts counts);
  }

  /** What sets some analyses apart. */
  public enum Trait {
    /** It may take long, and so runs in the bounded pool. */
    HEAVY,
    /** It takes an inexact outcome's interval as it is, unless told to give it a point. */
    USES_INTERVALS,
    /** It counts by calendar day, and not on rows. In an edition it ends on the day of issue. */
    BY_CALENDAR_DAY,
    /** Its answer names patients. */
    PATIENT_LEVEL
  }

  public Analysis with(Trait trait) {
    Set<Trait> all = EnumSet.of(trait);
    all.addAll(traits);
    return new Analysis(name, title, own, tables, all, estimator, counts);
  }

  public List<Parameter<?>> parameters() {
    return Stream.concat(own.stream(), CommonParameters.ALL.stream()).toList();
  }
}
