package org.riskset.access.http;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Refusal;

/** Who the {@link AccessFilter} let through, for the request in hand. */
@RequestScoped
public class CurrentCaller {
  private @Nullable Caller caller;
  private Supplier<Optional<Caller>> again = Optional::empty;

  private Runnable onRefusal = () -> {};

  void whenRefused(Runnable action) {
    onRefusal = action;
  }

  /** Puts the request in the access record, once, if it is refused for want of rights. */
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

  /** For a stream: tells, at any later time, whether the caller still has the same rights. */
  public BooleanSupplier stillAllowed() {
    Optional<Caller> first = anyCaller();
    Supplier<Optional<Caller>> identify = again;
    return () -> identify.get().equals(first);
  }
}
