package dev.sec2410;

import dev.sec2410.internal.soc.Ending;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Narrator;
import java.util.Optional;
import java.util.OptionalInt;

/** Tells how a machine's run has ended, and why a wait has failed. */
final class Outcomes {
  private final Machine machine;

  Outcomes(Machine machine) {
    this.machine = machine;
  }

  /** Nothing while the firmware can run on. */
  Optional<RunResult> ended() {
    Ending ending = machine.ending();
    if (!ending.isOver()) {
      return Optional.empty();
    } else if (ending.kind() != Ending.Kind.EXITED) {
      Outcome outcome = ending.kind() == Ending.Kind.CRASHED ? Outcome.CRASHED : Outcome.FAILED;
      return Optional.of(result(outcome, OptionalInt.empty(), ending.message()));
    }
    Outcome outcome = ending.status() == 0 ? Outcome.PASSED : Outcome.FAILED;
    return Optional.of(result(outcome, OptionalInt.of(ending.status()), ending.message()));
  }

  RunResult limit(String what) {
    String headline = what + "." + machine.resets.rescues();
    return result(Outcome.LIMIT, OptionalInt.empty(), headline + "\n" + machine.situation());
  }

  private RunResult result(Outcome outcome, OptionalInt status, String message) {
    return new RunResult(outcome, status, machine.cpu.time(), machine.cpu.instructions(), message);
  }

  void requireNotEnded(String goal) {
    Optional<RunResult> ended = ended();
    if (ended.isPresent()) {
      String when =
          "While waiting for "
              + goal
              + ", the run ended at "
              + Narrator.moment(machine.cpu.time())
              + ", at "
              + machine.narrator.place(CoreRegister.PC.read(machine.cpu.debug()));
      throw new RunException(when + ".\n" + ended.get().message(), ended.get());
    }
  }

  /** For a wait that has not reached its goal, and whose firmware has not ended. */
  RunException gaveUp(String goal, String when) {
    RunResult result = limit("Gave up waiting for " + goal + " " + when);
    return new RunException(
        result.message() + "\n" + Narrator.consoleTail(machine.console.bytes()), result);
  }
}
