package nano102;

import dev.sec2410.hardware.Field;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.State;
import java.util.function.Predicate;
import nano102.TimerMode.Reload;
import nano102.TimerMode.Start;

/** One of the three etu timers. Its count is computed from the time. */
final class Timer {
  private enum Phase {
    OFF,
    WAITING,
    COUNTING
  }

  final String name;
  private final Mount mount;
  private final Registers.TimerFields fields;
  private final Field tmrSel;
  private final Predicate<String> mayStart;
  private final String senName;
  private final EtuClock.Counter counter;
  private Phase phase = Phase.OFF;
  private TimerMode mode = TimerMode.ONCE;

  /** The count when it was last loaded or stopped. */
  private int held;

  /** The counter's etus at that load. */
  private long loadedAt;

  Timer(
      Mount mount,
      Registers.TimerFields fields,
      Field tmrSel,
      EtuClock etu,
      Predicate<String> mayStart) {
    this.mount = mount;
    this.fields = fields;
    this.tmrSel = tmrSel;
    this.mayStart = mayStart;
    name = "TMR" + fields.number();
    senName = "ALTCTL." + name + "_SEN";
    counter = etu.counter(name, this::timeOut);
    fields.sen().onChange(this::startOrStop);
    fields.atv().readsFrom(() -> phase != Phase.OFF);
    fields.tdr().readsFrom(this::count);
  }

  private int count() {
    if (phase != Phase.COUNTING) {
      return held;
    }
    long etus = counter.etus() - loadedAt;
    return (int) (mode == TimerMode.UP ? etus & fields.countMask() : Math.max(held - etus, 0));
  }

  boolean isSelected() {
    return tmrSel.get() > fields.number();
  }

  private void startOrStop() {
    if (!fields.sen().isSet() || !isReady()) {
      stop();
      return;
    }
    mode = TimerMode.of(fields.number(), fields.mode().get());
    held = fields.cnt().get();
    phase = Phase.WAITING;
    startIf(Start.AT_ONCE);
  }

  private boolean isReady() {
    if (!mayStart.test(senName)) {
      return false;
    } else if (!isSelected()) {
      Misuse.TIMER_NOT_SELECTED.report(mount, senName);
      return false;
    } else if (TimerMode.of(fields.number(), fields.mode().get()) == TimerMode.RESERVED) {
      Misuse.RESERVED_VALUE.report(mount, name + ".MODE");
      return false;
    }
    return true;
  }

  void rstRose() {
    startIf(Start.AT_RISE_OF_RST);
  }

  void startBit(boolean received) {
    if (phase != Phase.COUNTING) {
      startIf(Start.AT_START_BIT);
      if (received) {
        startIf(Start.AT_RECEIVED_START_BIT);
      }
    } else if (mode.reload == Reload.AT_TIME_OUT_AND_START_BITS) {
      restart();
    }
  }

  /** A mere spike must not end the wait for the ATR, or neither a byte nor a flag would come. */
  void startBitConfirmed() {
    if (phase == Phase.COUNTING && mode == TimerMode.UNTIL_ATR) {
      stop();
    }
  }

  private void startIf(Start event) {
    if (phase == Phase.WAITING && mode.start == event) {
      phase = Phase.COUNTING;
      restart();
    }
  }

  private void restart() {
    counter.restart();
    load();
  }

  private void load() {
    held = fields.cnt().get();
    loadedAt = counter.etus();
    if (mode != TimerMode.UP) {
      counter.ringAt(loadedAt + held + 1);
    }
  }

  private void timeOut() {
    fields.timedOut().set(true);
    if (mode.reload == Reload.NEVER) {
      stop();
    } else {
      load();
    }
  }

  void stop() {
    held = count();
    phase = Phase.OFF;
    counter.cancel();
    fields.sen().set(false);
  }

  void reset() {
    phase = Phase.OFF;
    held = fields.tdrAtReset();
  }

  void exchange(State state) {
    phase = state.field("phase", phase);
    mode = state.field("mode", mode);
    held = state.field("held", held);
    loadedAt = state.field("loadedAt", loadedAt);
  }
}
