package org.riskset.check;

import com.google.errorprone.annotations.FormatMethod;
import java.util.function.Supplier;
import org.riskset.access.oidc.ProviderFailure;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** One line of a check: fine, or the cause and the remedy. */
public record CheckResult(Message subject, State state, Message detail) {
  /** The outcome of a check. The constants' names are part of the command's output. */
  public enum State {
    FINE,
    /** The system works, but the operator should read the detail. */
    NOTE,
    FAULT
  }

  /** A check's finding, before it has a subject. */
  public record Verdict(State state, Message detail) {
    @FormatMethod
    public static Verdict fine(String template, Object... arguments) {
      return new Verdict(State.FINE, Message.of(template, arguments));
    }

    @FormatMethod
    public static Verdict note(String template, Object... arguments) {
      return new Verdict(State.NOTE, Message.of(template, arguments));
    }
  }

  /** Runs a check, and reports a refusal that it throws as a fault. */
  public static CheckResult of(Message subject, Supplier<Verdict> check) {
    try {
      Verdict verdict = check.get();
      return new CheckResult(subject, verdict.state(), verdict.detail());
    } catch (ProviderFailure failure) {
      return new CheckResult(subject, State.FAULT, failure.reason());
    } catch (Refusal refusal) {
      return new CheckResult(subject, State.FAULT, refusal.detail());
    }
  }

  public boolean isFault() {
    return state == State.FAULT;
  }
}
