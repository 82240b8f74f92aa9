package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.cpu.Decoded;
import dev.sec2410.internal.core.cpu.Engine;
import dev.sec2410.internal.core.cpu.Execution;
import dev.sec2410.internal.core.cpu.Interpreter;
import dev.sec2410.internal.core.cpu.Trap;

/** Runs instructions in Java. */
public final class JvmEngine implements Engine {
  private final Execution execution;
  private final Interpreter interpreter;

  public JvmEngine(Execution execution) {
    this.execution = execution;
    interpreter = new Interpreter(execution);
  }

  @Override
  public boolean run() throws Trap {
    Decoded next = execution.next();
    while (next != null && interpreter.execute(next)) {
      next = execution.next();
    }
    return true;
  }

  @Override
  public void close() {}
}
