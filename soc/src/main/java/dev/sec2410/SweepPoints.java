package dev.sec2410;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.fault.FaultSpec;
import dev.sec2410.internal.soc.fault.InstructionTrace;
import dev.sec2410.internal.soc.fault.SweepSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** The faults of a campaign's runs, in their order, each made when it is asked for. */
final class SweepPoints {
  /** One range, as the fault-free run has shown it. */
  private record Axis(long size, BiFunction<FaultSpec, Integer, FaultSpec> point) {}

  private record Grid(FaultSpec fault, List<Axis> axes, int size) {}

  private final Trials trials;
  private final Trials.Reference reference;
  private final List<Grid> grids = new ArrayList<>();
  private int size;

  SweepPoints(List<Campaign.Series> all, Trials trials, Trials.Reference reference) {
    this.trials = trials;
    this.reference = reference;
    for (Campaign.Series series : all) {
      List<Axis> axes = series.ranges().stream().map(range -> axis(series, range)).toList();
      double runs = axes.stream().mapToDouble(Axis::size).reduce(1, (one, other) -> one * other);
      if (size + runs > SweepSpec.MOST_POINTS) {
        throw new IllegalArgumentException(
            "the campaign has more than 1,000,000 runs, and more than the 10,000,000 from which a"
                + " sample can be taken; narrow its ranges, or move steps to its set-up");
      }
      grids.add(new Grid(series.fault(), axes, (int) runs));
      size += (int) runs;
    }
  }

  int size() {
    return size;
  }

  /** The last range moves fastest. */
  FaultSpec get(int index) {
    int rest = index;
    for (Grid grid : grids) {
      if (rest < grid.size()) {
        FaultSpec fault = grid.fault();
        int stride = grid.size();
        for (Axis axis : grid.axes()) {
          stride /= (int) axis.size();
          fault = axis.point().apply(fault, rest / stride);
          rest %= stride;
        }
        return fault;
      }
      rest -= grid.size();
    }
    throw new IndexOutOfBoundsException(index);
  }

  private Axis axis(Campaign.Series series, SweepSpec range) {
    long ticks = reference.stepsTicks();
    Axis axis =
        switch (range.kind()) {
          case COUNTED ->
              new Axis(
                  occurrences(series, range),
                  (fault, index) -> range.occurrence(fault, index + 1L));
          case INSTRUCTIONS -> instructions(range);
          case MOMENTS ->
              new Axis(
                  range.moments(ticks),
                  (fault, index) ->
                      fault.with(
                          "cycle", Long.toString(reference.start() + range.moment(index, ticks))));
          case VALUES -> {
            List<String> values = range.values();
            yield new Axis(
                values.size(), (fault, index) -> fault.with(range.key(), values.get(index)));
          }
        };
    if (axis.size() == 0) {
      throw new IllegalArgumentException(
          "the range '" + range + "' is empty: the fault-free run has none after its set-up");
    }
    return axis;
  }

  /** The fault itself counts them, while it waits for one that never comes. */
  private long occurrences(Campaign.Series series, SweepSpec range) {
    FaultSpec probe = series.fault();
    for (SweepSpec other : series.ranges()) {
      probe = other.tryOn(probe);
    }
    Machine machine = trials.rewind(reference);
    trials.chip.inject(new Fault(range.occurrence(probe, Long.MAX_VALUE)).optional());
    Injection counter = machine.faults.injections().get(machine.faults.injections().size() - 1);
    trials.takeSteps();

    return counter.occurrences();
  }

  private Axis instructions(SweepSpec range) {
    Machine machine = trials.rewind(reference);
    InstructionTrace trace = new InstructionTrace(machine, range.places(), range.includesCallees());
    try (trace) {
      trials.takeSteps();
    }
    Map<Integer, String> places = new HashMap<>();
    trace.addresses().forEach(address -> places.put(address, machine.variables.spell(address)));
    return new Axis(
        trace.size(),
        (fault, index) -> {
          InstructionTrace.Arrival arrival = trace.arrival(index);
          FaultSpec there =
              fault.with("reaches", Objects.requireNonNull(places.get(arrival.address())));
          return arrival.nth() == 1 ? there : there.with("nth", Long.toString(arrival.nth()));
        });
  }
}
