package dev.sec2410.internal.core.profile;

import static dev.sec2410.internal.core.isa.Instruction.SP;

import dev.sec2410.internal.core.cpu.Executed;
import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.isa.Op;
import org.jspecify.annotations.Nullable;

/** The high-water marks of the main stack and of each task's process stack. */
final class StackDepths {
  private final Observation core;

  int mainBytes;
  private int mainTop;

  /** Where the last reset or MSR put MSP. */
  private int mainWasSetTo;

  // The task that a handler has interrupted, and how far down its stack is in use.
  private @Nullable Routine waitingOwner;
  private int waitingTop;
  private int waitingFloor;

  // What the present instruction has stored, if the end is not 0.
  private int storedFrom;
  private int storedEnd;

  StackDepths(Observation core) {
    this.core = core;
  }

  void startOver(Activity running) {
    mainWasSetTo = core.mainStackTop();
    mainTop = mainWasSetTo;
    waitingOwner = null;
    note(running);
  }

  void stored(int address, int size) {
    storedFrom = storedEnd == 0 ? address : storedFrom;
    storedEnd = address + size;
  }

  void executed(Executed instruction, Activity running) {
    Op op = instruction.decoded().op;
    boolean movedStack = instruction.stackPointer() != core.register(SP);
    if (movedStack && op == Op.MSR) {
      running.stackOwner = null;
    } else if (movedStack
        && (op == Op.MOV || op == Op.LDR)
        && instruction.stackPointer() == mainTop
        && !core.usesProcessStack()) {
      mainTop = core.register(SP); // Start-up code has chosen its own.
    }
    // A switch of context saves r4 to r11 below the frame, and leaves PSP as it is.
    Routine owner = waitingOwner;
    if (owner != null && storedEnd == waitingFloor) {
      waitingFloor = storedFrom;
      owner.processStackBytes = Math.max(owner.processStackBytes, waitingTop - waitingFloor);
    }
    note(running);
  }

  /** An exception's frame has been stacked. */
  void interrupted(Activity task) {
    if (task.stackOwner != null) {
      noteProcessStack(task);
      waitingOwner = task.stackOwner;
      waitingTop = task.stackTop;
      waitingFloor = core.stackPointer(true);
    }
  }

  void note(Activity running) {
    storedEnd = 0;
    if (core.exception() == 0) {
      waitingOwner = null;
    }
    if (mainWasSetTo != core.mainStackTop()) {
      mainWasSetTo = core.mainStackTop();
      mainTop = mainWasSetTo;
    }
    mainBytes = Math.max(mainBytes, mainTop - core.stackPointer(false));
    if (core.usesProcessStack()) {
      noteProcessStack(running);
    }
  }

  private void noteProcessStack(Activity task) {
    int stackPointer = core.stackPointer(true);
    Routine owner = task.stackOwner;
    if (owner == null) {
      owner = task.top().routine;
      task.stackOwner = owner;
      task.stackTop = stackPointer;
    }
    task.stackTop = Math.max(task.stackTop, stackPointer);
    owner.processStackBytes = Math.max(owner.processStackBytes, task.stackTop - stackPointer);
  }
}
