package org.riskset.base;

import com.google.errorprone.annotations.FormatMethod;

/**
 * Signals that a request will not be carried out, and gives the cause and remedy. The text may hold
 * patient data, so it goes to the caller through {@link #detail()} and never into {@link
 * #getMessage()}, where a server log could pick it up.
 */
public class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The category of a refusal, which tells the caller how to react. */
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

  /** Identifies the refusals for which a page shows its own wording. */
  public enum Code {
    NONE,
    /** The patient has an event after the position that the request was based on. */
    PATIENT_CHANGED,
    /** Another patient has the same value of a unique identifier. */
    IDENTIFIER_TAKEN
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

  /** Refuses a request that cannot be parsed, or that has an unknown field or parameter. */
  @FormatMethod
  public static Refusal malformed(String template, Object... arguments) {
    return new Refusal(Kind.MALFORMED, Message.of(template, arguments));
  }

  @FormatMethod
  public static Refusal notFound(String template, Object... arguments) {
    return new Refusal(Kind.NOT_FOUND, Message.of(template, arguments));
  }

  /** Refuses a request that contradicts what is recorded. */
  @FormatMethod
  public static Refusal conflict(String template, Object... arguments) {
    return new Refusal(Kind.CONFLICT, Message.of(template, arguments));
  }

  @FormatMethod
  public static Refusal tooLarge(String template, Object... arguments) {
    return new Refusal(Kind.TOO_LARGE, Message.of(template, arguments));
  }

  /** Refuses a request that is well formed but not valid for this cohort. */
  @FormatMethod
  public static Refusal invalid(String template, Object... arguments) {
    return new Refusal(Kind.INVALID, Message.of(template, arguments));
  }

  /** Refuses a request that may succeed if it is sent again shortly. */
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

  /** Returns this refusal, prefixed with the part of a larger request that caused it. */
  public Refusal within(Message part) {
    return new Refusal(kind, code, Message.of("%s: %s", part, detail));
  }
}
