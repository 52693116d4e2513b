package org.riskset.access.http;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Refusal;

/** The caller that the {@link AccessFilter} identified for the current request. */
@RequestScoped
public class CurrentCaller {
  private @Nullable Caller caller;
  private Supplier<Optional<Caller>> again = Optional::empty;

  private Runnable onRefusal = () -> {};

  void whenRefused(Runnable action) {
    onRefusal = action;
  }

  /** Adds the request to the access record, once, if it was refused for lack of rights. */
  public void refused(Refusal refusal) {
    if (refusal.kind() == Refusal.Kind.FORBIDDEN) {
      Runnable action = onRefusal;
      onRefusal = () -> {};
      action.run();
    }
  }

  void identified(@Nullable Caller who, Supplier<Optional<Caller>> identify) {
    caller = who;
    again = identify;
  }

  public Caller caller() {
    return requireNonNull(caller, "the route is public");
  }

  public Optional<Caller> anyCaller() {
    return Optional.ofNullable(caller);
  }

  /**
   * Returns a check that a stream can run later, to see whether the caller still has the same
   * rights.
   */
  public BooleanSupplier stillAllowed() {
    Optional<Caller> first = anyCaller();
    Supplier<Optional<Caller>> identify = again;
    return () -> identify.get().equals(first);
  }
}
