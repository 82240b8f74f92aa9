package dev.sec2410.internal.core;

import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.jvm.JvmEngine;
import dev.sec2410.internal.core.unicorn.UnicornEngine;
import dev.sec2410.internal.core.waiting.WaitSkipper;
import java.util.function.Function;

/** The ways in which a core can execute instructions. */
public enum TestEngine implements Function<Execution, Engine> {
  UNICORN,
  JVM,

  /** Translates at once, so that a short test meets translated code. */
  EAGER_JVM,
  SKIPPING_JVM;

  @Override
  public Engine apply(Execution execution) {
    return switch (this) {
      case UNICORN -> new UnicornEngine(execution);
      case JVM -> new JvmEngine(execution);
      case EAGER_JVM -> new JvmEngine(execution, 1);
      case SKIPPING_JVM -> new WaitSkipper(execution, new JvmEngine(execution), 1);
    };
  }
}
