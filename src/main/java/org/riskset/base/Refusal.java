package org.riskset.base;

import com.google.errorprone.annotations.FormatMethod;

/**
 * A request that will not be carried out, with its cause and remedy. The words may hold patient
 * data, so they go to the caller through {@link #detail()} and never into {@link #getMessage()},
 * where a server log could pick them up.
 */
public class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why, in the terms that a caller acts on. */
  public enum Kind {
    MALFORMED,
    UNAUTHENTICATED,
    FORBIDDEN,
    NOT_FOUND,
    CONFLICT,
    TOO_LARGE,
    INVALID,
    TOO_MANY,
    UNAVAILABLE
  }

  /** Marks the refusals that a page words in its own way. */
  public enum Code {
    NONE,
    /** The patient has an event after the position that the request was based on. */
    PATIENT_CHANGED
  }

  private final Kind kind;
  private final Code code;
  private final transient Message detail;

  public Refusal(Kind kind, Message detail) {
    this(kind, Code.NONE, detail);
  }

  public Refusal(Kind kind, Code code, Message detail) {
    super(kind.name(), null, false, false);
    this.code = code;
    this.kind = kind;
    this.detail = detail;
  }

  /** It cannot be read, or has a field or parameter that does not exist. */
  @FormatMethod
  public static Refusal malformed(String template, Object... arguments) {
    return new Refusal(Kind.MALFORMED, Message.of(template, arguments));
  }

  @FormatMethod
  public static Refusal notFound(String template, Object... arguments) {
    return new Refusal(Kind.NOT_FOUND, Message.of(template, arguments));
  }

  /** It contradicts what is recorded. */
  @FormatMethod
  public static Refusal conflict(String template, Object... arguments) {
    return new Refusal(Kind.CONFLICT, Message.of(template, arguments));
  }

  @FormatMethod
  public static Refusal tooLarge(String template, Object... arguments) {
    return new Refusal(Kind.TOO_LARGE, Message.of(template, arguments));
  }

  /** It is well formed, but not valid for this cohort. */
  @FormatMethod
  public static Refusal invalid(String template, Object... arguments) {
    return new Refusal(Kind.INVALID, Message.of(template, arguments));
  }

  /** It may succeed if sent again shortly. */
  @FormatMethod
  public static Refusal unavailable(String template, Object... arguments) {
    return new Refusal(Kind.UNAVAILABLE, Message.of(template, arguments));
  }

  public Kind kind() {
    return kind;
  }

  public Code code() {
    return code;
  }

  public Message detail() {
    return detail;
  }

  /** The same refusal, said of one part of a larger request. */
  public Refusal within(Message part) {
    return new Refusal(kind, code, Message.of("%s: %s", part, detail));
  }
}
