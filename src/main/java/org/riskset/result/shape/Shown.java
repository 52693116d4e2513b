package org.riskset.result.shape;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says how a component appears in tables. The fields nested in it take the same style. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Shown {
  /** How a cell is written for a person. */
  enum Style {
    /** A number, or a user's own text. */
    PLAIN,
    /** One of the product's words, which is translated. */
    WORD,
    /** A group's name. */
    GROUP,
    /** A model's term, or one of its columns. */
    TERM,
    OUTCOME,
    VARIABLE,
    /** A level of the variable in the column before. */
    LEVEL,
    /** A time, in the answer's unit. */
    TIME,
    /** A figure that is already written out. */
    WRITTEN,
    DATE,
    P_VALUE,
    PERCENT,
    /** In files, but not on pages. */
    FILES_ONLY,
    /** In no table. */
    NEVER
  }

  Style as() default Style.PLAIN;

  /** The word that heads its column, where its own name is a word for something else. */
  String headed() default "";

  /** The word that a null stands for. */
  String nullAs() default "";

  /** A nested field that only files have. */
  String without() default "";

  /** Whether a map's keys alone head its columns. */
  boolean keysOnly() default false;

  /** Whether it names its record, and so is repeated in the rows of the tables nested in it. */
  boolean repeated() default false;
}
