package dev.sec2410.internal.soc.gdb;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Why the chip stands still.
 *
 * @param signal by GDB's numbering
 * @param detail the stop reply's fields
 * @param message for the user, or empty
 * @param watchpoint the one that was hit, if any
 */
record Stop(int signal, String detail, String message, @Nullable Watchpoint watchpoint) {
  static final int SIGINT = 2;
  static final int SIGTRAP = 5;
  static final int SIGABRT = 6;
  static final int SIGSEGV = 11;
  static final int SIGXCPU = 24;

  static final Stop TRAP = of(SIGTRAP, "");
  static final Stop INTERRUPT = of(SIGINT, "");

  static Stop of(int signal, String message) {
    return new Stop(signal, "", message, null);
  }

  static Stop watched(Watchpoint watchpoint, int address) {
    String detail = watchpoint.kind().reply + ":" + Integer.toHexString(address) + ";";
    return new Stop(SIGTRAP, detail, "", watchpoint);
  }

  static Stop beginOfHistory(String message) {
    return new Stop(SIGTRAP, "replaylog:begin;", message, null);
  }

  /** Whether it tells that the run, or the test, has gone wrong. */
  boolean isFailure() {
    return signal != SIGTRAP && signal != SIGINT;
  }

  String reply() {
    return "T" + HexFormat.of().toHexDigits((byte) signal) + detail + "thread:1;";
  }
}
