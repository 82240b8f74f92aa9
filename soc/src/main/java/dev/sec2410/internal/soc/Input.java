package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.semihosting.SemihostingHost;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.function.Supplier;

/** The one way in which outside input enters, for a UART, a semihosting read or the USB. */
public final class Input implements Stateful {
  /** Where input comes from. */
  public enum Source {
    /** A stream or a socket, at a moment that {@link Peer#attend} allows. */
    LIVE,
    /** The code that drives the machine, at any moment. */
    DRIVER
  }

  /** Every snapshot and checkpoint has a copy. At 115,200 baud it lasts for 24 minutes. */
  public static final int MOST_QUEUED_MIB = 16;

  /** Stands for the input's end. */
  static final byte[] END = {};

  private final InputQueue queue;
  private final Changes changes;
  private final Outside outside;
  private boolean ended;
  private boolean readWaits;

  Input(InputQueue queue, Changes changes, Outside outside) {
    this.changes = changes;
    this.queue = queue;
    this.outside = outside;
  }

  public void send(byte[] bytes) {
    if (bytes.length > (MOST_QUEUED_MIB << 20) - queue.size()) {
      throw new IllegalArgumentException(
          "more than " + MOST_QUEUED_MIB + " MiB of input would wait for the firmware");
    } else if (bytes.length > 0) {
      offer(Source.DRIVER, bytes.clone());
    }
  }

  /** From now on a semihosting read of an empty queue gives end of file. */
  public void end() {
    offer(Source.DRIVER, END);
  }

  /** As {@link #enter}, unless a replay has taken the place of all input. */
  public void offer(Source source, byte[] bytes) {
    changes.check.run();
    if (outside.admits(source, bytes)) {
      enter(source, bytes);
    }
  }

  /** Queues bytes, which it keeps. None at all are the input's end. */
  public void enter(Source source, byte[] bytes) {
    outside.tell(peer -> peer.entered(source, bytes));
    changes.makeInput(
        bytes.length == 0 ? () -> ended = true : () -> queue.add(bytes), bytes.length);
  }

  /** Makes the change of a USB client's step, which keeps its bytes. */
  public void enterUsb(Supplier<String> words, byte[] bytes, Runnable change) {
    outside.tell(peer -> peer.enteredUsb(words, bytes));
    changes.makeInput(change, bytes.length);
  }

  /** The bytes that the firmware has not had yet. */
  public int queued() {
    return queue.size();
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
  public boolean isAwaited() {
    return readWaits;
  }

  /** Whether the firmware only waits for more. */
  boolean isStarved(boolean coreIsAsleep) {
    return queue.size() == 0 && (readWaits || (coreIsAsleep && queue.wouldInterrupt()));
  }

  @Override
  public void exchange(State state) {
    ended = state.field("ended", ended);
    readWaits = state.field("readWaits", readWaits);
  }
}
