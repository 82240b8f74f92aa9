package dev.sec2410.internal.core.system;

/** The causes of a fault, each named after the status bit that records it. */
public enum Fault {
  IACCVIOL(Exceptions.MEM_MANAGE, 0, "A fetch from an execute-never region"),
  IBUSERR(Exceptions.BUS_FAULT, 8, "A bus error on a fetch"),
  PRECISERR(Exceptions.BUS_FAULT, 9, "A bus error on the data access of the stacked instruction"),
  IMPRECISERR(Exceptions.BUS_FAULT, 10, "A bus error on an earlier, buffered store"),
  UNSTKERR(Exceptions.BUS_FAULT, 11, "A bus error on reading an exception frame"),
  STKERR(Exceptions.BUS_FAULT, 12, "A bus error on writing an exception frame"),
  UNDEFINSTR(Exceptions.USAGE_FAULT, 16, "An undefined instruction"),
  INVSTATE(Exceptions.USAGE_FAULT, 17, "Execution with an invalid EPSR"),
  INVPC(Exceptions.USAGE_FAULT, 18, "An invalid exception return"),
  NOCP(Exceptions.USAGE_FAULT, 19, "A coprocessor instruction"),
  UNALIGNED(Exceptions.USAGE_FAULT, 24, "An unaligned access"),
  DIVBYZERO(Exceptions.USAGE_FAULT, 25, "A division by zero"),
  VECTTBL(Exceptions.HARD_FAULT, 1, "A bus error on reading a vector"),
  DEBUGEVT(Exceptions.HARD_FAULT, 31, "A breakpoint that no debugger or monitor took");

  private final int exception;
  final int bit;
  final String description;

  Fault(int exception, int bit, String description) {
    this.exception = exception;
    this.bit = bit;
    this.description = description;
  }

  /** Whether it is the fault of a place that cannot run, and not of the instruction there. */
  public boolean preventsExecution() {
    return this == IBUSERR || this == IACCVIOL || this == INVSTATE;
  }

  public int exception() {
    return exception;
  }

  /** Such as {@code CFSR.PRECISERR}. */
  public String statusBit() {
    return (exception == Exceptions.HARD_FAULT ? "HFSR." : "CFSR.") + name();
  }
}
