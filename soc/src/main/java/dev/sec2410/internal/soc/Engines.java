package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.jvm.JvmEngine;
import dev.sec2410.internal.core.unicorn.NativeLibrary;
import dev.sec2410.internal.core.unicorn.UnicornEngine;
import dev.sec2410.internal.core.waiting.WaitSkipper;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Makes the engines, and touches nothing of Unicorn until it is asked for. */
final class Engines {
  private Engines() {}

  /** Loads Unicorn if it can, and warns once a process if it cannot. */
  static boolean unicornLoads() {
    return FirstAttempt.SUCCEEDED;
  }

  static Engine create(boolean onUnicorn, Execution execution) {
    if (onUnicorn) {
      return new WaitSkipper(execution, new UnicornEngine(execution), 1);
    }
    return new WaitSkipper(execution, new JvmEngine(execution), JvmEngine.SPEED);
  }

  private static final class FirstAttempt {
    static final boolean SUCCEEDED = attempt();

    private static boolean attempt() {
      Optional<String> failure = NativeLibrary.failure();
      failure.ifPresent(
          cause ->
              LoggerFactory.getLogger("dev.sec2410.Engine")
                  .warn("Running on the jvm engine, since Unicorn cannot be loaded: {}", cause));
      return failure.isEmpty();
    }
  }
}
