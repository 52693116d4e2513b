package org.riskset.app.server;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.riskset.base.Refusal;

/** Runs Quarkus from start to stop. The class is public because Quarkus instantiates it. */
public final class Service implements QuarkusApplication {
  private static volatile Runnable whenReady = () -> {};
  private static final AtomicReference<Refusal> REFUSAL = new AtomicReference<>();

  /** Returns the exit code once Quarkus has stopped. */
  static int run(Map<String, String> properties, Runnable task) {
    if (jvmIsStopping()) {
      return 0;
    }
    // The configuration would otherwise expand a "${" in a password.
    properties.forEach((name, value) -> System.setProperty(name, value.replace("$", "\\$")));
    whenReady = task;
    AtomicInteger exitCode = new AtomicInteger();
    Quarkus.run(
        Service.class,
        (code, failure) -> {
          exitCode.set(code);
          if (failure != null) {
            failure.printStackTrace(); // Given a handler, Quarkus does not print the failure.
          }
        });
    Refusal refusal = REFUSAL.get();
    if (refusal != null && !jvmIsStopping()) {
      throw refusal;
    }
    return exitCode.get();
  }

  private static boolean jvmIsStopping() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException stopping) {
      return true;
    }
  }

  @Override
  public int run(String... arguments) {
    try {
      whenReady.run();
    } catch (Refusal failure) {
      REFUSAL.set(failure);
      return 1;
    }
    Quarkus.waitForExit();
    return 0;
  }
}
