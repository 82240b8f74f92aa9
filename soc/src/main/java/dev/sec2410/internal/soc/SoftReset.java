package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.cpu.CoreDump;
import dev.sec2410.internal.core.cpu.FaultRecord;
import dev.sec2410.internal.core.state.State;
import java.util.ArrayList;
import java.util.List;

/**
 * A reset by the chip itself. Most are never told of, so it is put into words only when it is.
 *
 * @param time in ticks
 * @param faults those that led to it
 */
record SoftReset(String cause, long time, boolean asleep, CoreDump dump, List<FaultRecord> faults) {
  static final SoftReset NONE = new SoftReset("", 0, false, CoreDump.NONE, List.of());

  SoftReset exchange(State state, String prefix) {
    List<FaultRecord> story = new ArrayList<>(faults);
    state.list(
        prefix + ".faults", story, FaultRecord.BLANK, (fault, name) -> fault.exchange(state, name));
    return new SoftReset(
        state.field(prefix + ".cause", cause),
        state.field(prefix + ".time", time),
        state.field(prefix + ".asleep", asleep),
        dump.exchange(state, prefix + ".dump"),
        story);
  }
}
