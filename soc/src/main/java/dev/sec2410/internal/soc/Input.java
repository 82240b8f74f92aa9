package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.semihosting.SemihostingHost;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Ticks;
import org.jspecify.annotations.Nullable;

/** The one way in which outside input enters, for a UART or a semihosting read. */
public final class Input implements Stateful, AutoCloseable {
  /** How much chip time may pass between two looks at live input. */
  static final long POLL_TICKS = Ticks.PER_MILLISECOND;

  private static final int ENOUGH_QUEUED = 64 * 1024;
  private static final long POLL_NANOS = Ticks.toDuration(POLL_TICKS).toNanos();

  private final InputQueue queue;
  private final @Nullable LiveInput live;
  private final Changes changes;
  private boolean ended;
  private boolean readWaits;

  Input(InputQueue queue, @Nullable LiveInput live, Changes changes) {
    this.changes = changes;
    this.queue = queue;
    this.live = live;
  }

  public void send(byte[] bytes) {
    byte[] sent = bytes.clone();
    changes.make(() -> queue.add(sent), sent.length);
  }

  /** From now on a semihosting read of an empty queue gives end of file. */
  public void end() {
    changes.make(() -> ended = true);
  }

  int read() {
    int value = queue.take();
    readWaits = value < 0 && !ended;
    if (value >= 0) {
      return value;
    }
    return ended ? SemihostingHost.END_OF_INPUT : SemihostingHost.NO_INPUT_YET;
  }

  /** Whether the last semihosting read found nothing, and will be repeated. */
  boolean isAwaited() {
    return readWaits;
  }

  boolean isLive() {
    return live != null && !live.hasEnded();
  }

  /**
   * Queues the live input that has come. While the firmware only waits for more, this waits too, so
   * that chip time does not race to the limit ahead of the person or pipe that feeds it.
   */
  void poll(boolean coreIsAsleep) {
    if (live == null) {
      return;
    }
    boolean starved = queue.size() == 0 && (readWaits || (coreIsAsleep && queue.wouldInterrupt()));
    long wait = starved ? POLL_NANOS : 0;
    while (queue.size() < ENOUGH_QUEUED) {
      byte[] bytes = live.take(wait);
      if (bytes.length == 0) {
        break;
      }
      send(bytes);
      wait = 0;
    }
    if (live.hasEnded()) {
      end();
    }
  }

  @Override
  public void exchange(State state) {
    ended = state.field("ended", ended);
    readWaits = state.field("readWaits", readWaits);
  }

  @Override
  public void close() {
    if (live != null) {
      live.close();
    }
  }
}
