package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.state.State;

/**
 * One fault, as a crash report tells it.
 *
 * @param time in ticks
 * @param name of the exception that it raised before any escalation
 * @param explanation what happened; what to do may follow on a second line
 * @param address of the instruction that caused it, even if the fault is imprecise
 * @param branch the address of the branch that led straight to an address that cannot run, or 0
 * @param dump the core at that moment; after the store, if the fault is imprecise
 * @param outcome which status bit it set and whether it escalated, in sentences
 */
public record FaultRecord(
    long time,
    String name,
    String explanation,
    int address,
    int branch,
    CoreDump dump,
    String outcome) {
  public static final FaultRecord BLANK = new FaultRecord(0, "", "", 0, 0, CoreDump.NONE, "");

  FaultRecord withDump(CoreDump value) {
    return new FaultRecord(time, name, explanation, address, branch, value, outcome);
  }

  public FaultRecord exchange(State state, String prefix) {
    return new FaultRecord(
        state.field(prefix + ".time", time),
        state.field(prefix + ".name", name),
        state.field(prefix + ".explanation", explanation),
        state.field(prefix + ".address", address),
        state.field(prefix + ".branch", branch),
        dump.exchange(state, prefix + ".dump"),
        state.field(prefix + ".outcome", outcome));
  }
}
