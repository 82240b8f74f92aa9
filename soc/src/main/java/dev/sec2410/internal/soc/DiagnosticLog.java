package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/** The diagnostics of a run, each kept once with a count. */
public final class DiagnosticLog implements Stateful {
  /** A sweep over addresses would make a new message each time. */
  private static final int MOST_MESSAGES_OF_A_NAME = 10;

  private static final String FURTHER =
      "further problems of this kind, at other addresses or with other figures.";

  /** A message, and the tick and instruction at which it first came. */
  public record Entry(String name, String message, long time, int address, long count) {
    private Entry exchange(State state, String prefix) {
      return new Entry(
          state.field(prefix + ".name", name),
          state.field(prefix + ".message", message),
          state.field(prefix + ".time", time),
          state.field(prefix + ".address", address),
          state.field(prefix + ".count", count));
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  /** Whether new entries stay out of the host's log. */
  boolean muted;

  Entry add(String name, String message, long time, int address) {
    int ofThisName = 0;
    for (int i = 0; i < entries.size(); i++) {
      Entry known = entries.get(i);
      if (known.name().equals(name)
          && (++ofThisName > MOST_MESSAGES_OF_A_NAME || known.message().equals(message))) {
        Entry repeated =
            new Entry(name, known.message(), known.time(), known.address(), known.count() + 1);
        entries.set(i, repeated);
        return repeated;
      }
    }
    Entry added =
        new Entry(name, ofThisName < MOST_MESSAGES_OF_A_NAME ? message : FURTHER, time, address, 1);
    entries.add(added);
    if (!muted) {
      // Fetched only now, since SLF4J prints a notice at its first use if it has no back end.
      LoggerFactory.getLogger(DiagnosticLog.class)
          .warn(
              "{} at {}, PC {}: {}", name, Ticks.format(time), Words.hex(address), added.message());
    }
    return added;
  }

  /** In the order in which they first came. */
  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  @Override
  public void exchange(State state) {
    state.list(
        "entries",
        entries,
        new Entry("", "", 0, 0, 0),
        (entry, prefix) -> entry.exchange(state, prefix));
  }
}
