package dev.sec2410;

import dev.sec2410.internal.soc.Narrator;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** How and when a run ended. */
public final class RunResult {
  private final Outcome outcome;
  private final OptionalInt exitStatus;
  private final long cycles;
  private final long instructions;
  private final String message;

  RunResult(
      Outcome outcome, OptionalInt exitStatus, long cycles, long instructions, String message) {
    this.outcome = outcome;
    this.exitStatus = exitStatus;
    this.cycles = cycles;
    this.instructions = instructions;
    this.message = message;
  }

  /** Returns how the run ended. */
  public Outcome outcome() {
    return outcome;
  }

  /** Returns the firmware's own status, if it exited by semihosting or SIMULATION_CTL. */
  public OptionalInt exitStatus() {
    return exitStatus;
  }

  /** Returns the 60 MHz cycles since power-on. */
  public long cycles() {
    return cycles;
  }

  /** Returns the instructions since power-on, those that failed their IT condition included. */
  public long instructions() {
    return instructions;
  }

  /** Returns what happened, in words. For a crash this is the crash report. */
  public String message() {
    return message;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RunResult result && fields().equals(result.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  private List<Object> fields() {
    return List.of(outcome, exitStatus, cycles, instructions, message);
  }

  @Override
  public String toString() {
    return outcome + " at " + Narrator.moment(cycles) + ": " + message;
  }
}
