package dev.sec2410.internal.soc.wave;

import dev.sec2410.internal.core.cpu.Observation;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.system.Exceptions;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.spi.SpiController;
import dev.sec2410.internal.peripherals.spi.SpiDrawing;
import dev.sec2410.internal.smartcard.contact.ClockLine;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.PinBench;
import dev.sec2410.internal.soc.wave.Channel.Group;
import dev.sec2410.internal.soc.wave.Channel.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the changes of some {@link Channel}s in time order, without allocating, while the
 * engines run at their usual speed. It holds the latest changes back until it is stopped.
 *
 * <p>Its time is the chip's, in half ticks, plus a {@link #shift} that keeps it from running
 * backwards.
 */
public final class Scope implements Observer {
  /** Takes what a scope sees. */
  public interface Sink {
    /**
     * Takes each channel's first value, and then its changes. Within a time, channels rise.
     *
     * @param channel its place in the scope's list
     */
    void changed(int channel, long halfTick, long value);

    /** As {@link Observer#paused}. */
    default void paused() {}

    /** Nothing more comes, and the record ends at a time after the last change. It may throw. */
    default void ended(long halfTick) {}
  }

  private final Machine machine;
  private final Scheduler time;
  private final Observation core;
  private final List<Channel> channels;
  private final Sink sink;
  private final Sorter sorter;
  private final LongSupplier[] readers;
  private final List<Runnable> disconnections = new ArrayList<>();
  private final int[] pendingChannels;
  private final int[] exceptionChannels;
  private final boolean[] wasActive;
  private final List<int[]> spiChannels = new ArrayList<>();
  private final @Nullable SpiDrawing spi;

  private long shift;

  /** The scope's time up to which the chip has been seen to run. */
  private long reached;

  /** The chip has run on and come back. That shows only if anything follows it. */
  private boolean cameBack;

  /** Connects one, between two runs. Add it to the machine's observers then. */
  public Scope(Machine machine, List<Channel> channels, Sink sink) {
    this.machine = machine;
    this.channels = List.copyOf(channels);
    this.sink = sink;
    time = machine.board.time();
    core = machine.cpu.observation();
    sorter = new Sorter(channels.size(), sink);
    pendingChannels = where(n -> channels.get(n).source() == Source.PENDING);
    exceptionChannels = where(n -> channels.get(n).source() == Source.EXCEPTION);
    wasActive = new boolean[channels.size()];
    List<PinBench.Named> pins = machine.pins.all();
    readers = new LongSupplier[channels.size()];
    for (int n = 0; n < readers.length; n++) {
      readers[n] = connect(n, pins);
    }
    spi = channels.stream().anyMatch(each -> each.group() == Group.SPI) ? drawSpi(pins) : null;
    sampleAll();
  }

  private int[] where(IntPredicate condition) {
    return IntStream.range(0, channels.size()).filter(condition).toArray();
  }

  private LongSupplier connect(int n, List<PinBench.Named> pins) {
    int number = channels.get(n).number();
    return switch (channels.get(n).source()) {
      case PIN -> listen(n, pins.get(number).level());
      case REQUEST ->
          listen(
              n,
              Objects.requireNonNull(
                  machine.board.interruptLines().get(number - Exceptions.FIRST_INTERRUPT)));
      case CARD_CLOCK -> {
        ClockLine line = machine.part(ClockLine.class, "card slot");
        Runnable listener = () -> sample(n, time.now());
        line.onChange(listener);
        disconnections.add(() -> line.remove(listener));
        yield line::hertz;
      }
      case PENDING -> () -> core.isPending(number) ? 1 : 0;
      case EXCEPTION -> core::exception;
      case TIME_SHIFT -> this::shift;
    };
  }

  private LongSupplier listen(int n, Level level) {
    if (channels.get(n).group() != Group.SPI) {
      // The level is read afresh, since an earlier listener may have changed it again.
      Level.Listener listener = high -> sample(n, time.now());
      level.onChange(listener);
      disconnections.add(() -> level.remove(listener));
    }
    return () -> level.isHigh() ? 1 : 0;
  }

  private SpiDrawing drawSpi(List<PinBench.Named> pins) {
    SpiDrawing drawing = machine.part(SpiController.class, "SPI bus").draw(new SpiCanvas());
    for (Level wire : drawing.wires()) {
      spiChannels.add(
          where(
              n ->
                  channels.get(n).group() == Group.SPI
                      && pins.get(channels.get(n).number()).level() == wire));
    }
    disconnections.add(drawing::stop);
    return drawing;
  }

  /** The ticks by which its time is ahead of the chip's. */
  public long shift() {
    return shift;
  }

  /** Whether what happens now is to be recorded. */
  private boolean attend() {
    if (machine.observers.isMuted()) {
      return false;
    }
    if (cameBack) {
      restored();
    }
    return true;
  }

  private void sample(int n, long tick) {
    if (attend()) {
      long value = readers[n].getAsLong();
      long halfTick = 2 * (tick + shift);
      Source source = channels.get(n).source();
      if (value == 0 && (source == Source.REQUEST || source == Source.PENDING)) {
        halfTick = Math.max(halfTick, sorter.latestTime(n) + 1);
      }
      sorter.put(n, halfTick, value);
    }
  }

  private void sampleAll() {
    reached = 2 * (time.now() + shift);
    for (int n = 0; n < readers.length; n++) {
      sorter.put(n, reached, readers[n].getAsLong());
    }
    for (int n : pendingChannels) {
      wasActive[n] = core.isActive(channels.get(n).number());
    }
  }

  @Override
  public boolean hearsInstructions() {
    return false;
  }

  @Override
  public void requestsChanged() {
    for (int n : pendingChannels) {
      boolean active = core.isActive(channels.get(n).number());
      // The scheduler trails an entry, which has its own time.
      if (wasActive[n] || !active) {
        sample(n, time.now());
      }
      wasActive[n] = active;
    }
  }

  @Override
  public void entered(int exception, boolean chained) {
    sampleException();
    for (int n : pendingChannels) {
      sample(n, machine.cpu.time());
    }
  }

  @Override
  public void returned() {
    sampleException();
  }

  @Override
  public void wasReset() {
    attend();
    sampleException();
  }

  private void sampleException() {
    for (int n : exceptionChannels) {
      sample(n, machine.cpu.time());
    }
  }

  @Override
  public void repeated(int address, long times, long cyclesEach) {
    if (spi != null) {
      spi.repeat(core.cycle(), times, cyclesEach);
    }
  }

  @Override
  public void restored() {
    cameBack = false;
    long next = Math.max(reached, sorter.lastTime()) / 2 + 1;
    shift = Math.max(next - time.now(), 0);
    if (spi != null) {
      spi.startAfresh();
    }
    sampleAll();
  }

  @Override
  public void drained() {
    if (machine.board.drainedUntil() != 0) {
      reach(machine.board.drainedUntil());
      cameBack = true;
    }
  }

  private void reach(long tick) {
    reached = Math.max(reached, 2 * (tick + shift));
  }

  @Override
  public void paused() {
    reach(machine.cpu.time());
    sink.paused();
  }

  @Override
  public void stopped() {
    disconnections.forEach(Runnable::run);
    sorter.flush();
    sink.ended(Math.max(reached, sorter.lastTime() + 2));
  }

  private final class SpiCanvas implements SpiDrawing.Canvas {
    @Override
    public boolean isCovered() {
      return !attend();
    }

    @Override
    public long now() {
      return time.now();
    }

    @Override
    public long transferBeginsAt() {
      return core.transferBeginsAt();
    }

    @Override
    public long timeOf(long cycle) {
      return core.timeOf(cycle);
    }

    @Override
    public void draw(int pin, boolean high, long halfTick) {
      for (int n : spiChannels.get(pin)) {
        sorter.put(n, halfTick + 2 * shift, high ? 1 : 0);
      }
    }
  }
}
