package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Event;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.core.util.HeldFailure;
import dev.sec2410.internal.core.util.SimilarNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The test's side of a board's pins: what it drives now and later, and what it watches. */
public final class PinBench implements Stateful {
  private record Change(long time, long order, String pin, Drive drive) {}

  /** A pin or signal for an observer, with its own name first and then those of its functions. */
  public record Named(List<String> names, Level level) {}

  /** A debugger, which hears each edge before the test does. */
  public interface Edges {
    /** Returns whether the edge is a replay, of which the test must hear nothing. */
    boolean standsIn(Probe probe, boolean high);
  }

  private static final Comparator<Change> IN_ORDER =
      Comparator.comparingLong(Change::time).thenComparingLong(Change::order);

  private final Scheduler time;
  private final Runnable attention;
  private final Map<String, Probe> probes = new LinkedHashMap<>();
  private final Queue<Change> timetable = new PriorityQueue<>(IN_ORDER);
  private final Event due;
  private final HeldFailure thrown = new HeldFailure();
  private long changes;
  private int listening;
  private boolean away;
  private @Nullable Probe awaited;
  private boolean awaitedLevel;
  private boolean found;
  private @Nullable Edges witness;

  PinBench(Scheduler time, Runnable attention) {
    this.time = time;
    this.attention = attention;
    due = time.event("pins.due", this::applyDueChanges);
  }

  /** Adds a pin, or another name for one. */
  void addPin(String name, Wire wire, Diagnostics diagnostics) {
    if (name.equals(wire.name())) {
      addSignal(name, wire).attachTo(wire, time, diagnostics);
    } else {
      probes.put(name, named(wire.name()));
    }
  }

  Probe addSignal(String name, Level level) {
    Probe probe = new Probe(this, name, level);
    probes.put(name, probe);
    return probe;
  }

  public Probe named(String name) {
    Probe probe = probes.get(name);
    if (probe == null) {
      List<String> similar = SimilarNames.nearest(name, probes.keySet());
      throw new IllegalArgumentException(
          probes.isEmpty()
              ? "the board has no pins"
              : "there is no pin '"
                  + name
                  + (similar.isEmpty()
                      ? "'; docs/blocks/pins.md lists them"
                      : "'; did you mean " + String.join(" or ", similar) + "?"));
    }
    return probe;
  }

  /** All that a test can watch. */
  public List<Named> all() {
    Map<Probe, List<String>> names = new LinkedHashMap<>();
    probes.forEach(
        (name, probe) -> names.computeIfAbsent(probe, first -> new ArrayList<>()).add(name));
    return names.entrySet().stream()
        .map(entry -> new Named(entry.getValue(), entry.getKey().level()))
        .toList();
  }

  /** Whether a user's listener is running. */
  public boolean isListening() {
    return listening > 0;
  }

  void drive(Probe probe, Drive drive, long when) {
    probe.requireDriver();
    if (when <= time.now()) {
      probe.set(drive);
    } else {
      timetable.add(new Change(when, changes++, probe.name(), drive));
      scheduleNext();
    }
  }

  private void applyDueChanges() {
    while (!timetable.isEmpty() && timetable.element().time() <= time.now()) {
      Change change = timetable.remove();
      named(change.pin()).set(change.drive());
    }
    scheduleNext();
  }

  private void scheduleNext() {
    due.at(timetable.isEmpty() ? Ticks.NEVER : timetable.element().time());
  }

  /** A listener's failure waits for the end of the instruction, so that the chip is undisturbed. */
  void tell(Probe probe, Probe.Listener[] listeners, boolean high) {
    if (away || isReplayed(probe, high)) {
      return;
    }
    if (probe == awaited && high == awaitedLevel) {
      found = true;
      attention.run();
    }
    for (Probe.Listener listener : listeners) {
      listening++;
      try {
        listener.changed(high, time.now());
      } catch (RuntimeException | Error failure) {
        thrown.hold(failure);
        attention.run();
      } finally {
        listening--;
      }
    }
  }

  public void setWitness(@Nullable Edges edges) {
    witness = edges;
  }

  private boolean isReplayed(Probe probe, boolean high) {
    listening++;
    try {
      return witness != null && witness.standsIn(probe, high);
    } finally {
      listening--;
    }
  }

  /** Throws what a listener has thrown since the last call. */
  void rethrow() {
    thrown.rethrow();
  }

  /** Looks out for a level, now and from now on, however briefly it comes. */
  void await(@Nullable Probe probe, boolean high) {
    awaited = probe;
    awaitedLevel = high;
    found = probe != null && probe.isHigh() == high;
    if (probe != null) {
      probe.watch();
    }
  }

  boolean hasFound() {
    return found;
  }

  /** Runs a stretch that will be undone, in which the test changes nothing and hears nothing. */
  void withoutTheTest(Runnable stretch) {
    away = true;
    due.cancel();
    try {
      stretch.run();
    } finally {
      away = false;
    }
  }

  @Override
  public void exchange(State state) {
    probes.values().stream().distinct().forEach(probe -> state.part(probe.name(), probe));
    changes = state.field("changes", changes);
    List<Change> pending = new ArrayList<>(timetable);
    pending.sort(IN_ORDER);
    state.list(
        "timetable",
        pending,
        new Change(0, 0, "", Drive.RELEASED),
        (change, name) ->
            new Change(
                state.field(name + ".time", change.time()),
                state.field(name + ".order", change.order()),
                state.field(name + ".pin", change.pin()),
                state.field(name + ".drive", change.drive())));
    timetable.clear();
    timetable.addAll(pending);
  }
}
