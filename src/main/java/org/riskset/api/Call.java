package org.riskset.api;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;

/** What the resources need to know of the request in hand. */
@RequestScoped
public class Call {
  private @Nullable Caller caller;

  void identified(Caller who) {
    caller = who;
  }

  public Caller caller() {
    return requireNonNull(caller, "the request was not authenticated");
  }
}
