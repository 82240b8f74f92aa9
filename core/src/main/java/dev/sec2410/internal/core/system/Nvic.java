package dev.sec2410.internal.core.system;

import static dev.sec2410.internal.core.system.Exceptions.FIRST_INTERRUPT;

import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Which exceptions are enabled, pending and active, and which one goes first (ARMv7-M B1.5.4). It
 * also holds the three mask registers, since they are part of that decision.
 */
public final class Nvic implements Stateful {
  /** The execution priority of Thread mode without masks: below every exception. */
  private static final int BASE_LEVEL = 256;

  private final int count;
  private final int priorityMask;
  private final @Nullable Level[] lines;
  private final int[] enabled;
  private final int[] pending;
  private final int[] active;
  private final int[] priorities;
  private final InterruptFaults faults = new InterruptFaults();

  /** The lines whose last rising edge a fault has taken. */
  private final int[] lost;

  private int priorityGroup;
  private boolean primask;
  private boolean faultmask;
  private int basepri;
  private boolean eventOnPend;
  private boolean event;

  // Derived from the above by decide().
  private int foremost;
  private int activePriority = BASE_LEVEL;
  private boolean preempting;

  private @Nullable Runnable observer;

  public Nvic(int interrupts, int priorityBits) {
    count = FIRST_INTERRUPT + interrupts;
    priorityMask = (0xFF00 >> priorityBits) & 0xFF;
    lines = new Level[count];
    enabled = new int[(count + 31) / 32];
    pending = new int[enabled.length];
    active = new int[enabled.length];
    lost = new int[enabled.length];
    priorities = new int[count];
    reset();
  }

  /** Connects a request. A rising edge pends it, and a level that stays high pends it again. */
  public void connect(int interrupt, Level line) {
    int exception = FIRST_INTERRUPT + interrupt;
    lines[exception] = line;
    line.onRise(() -> request(exception));
  }

  /** A source outside the instruction stream asks for its exception. */
  void request(int exception) {
    put(lost, exception, faults.loses(exception));
    if (!has(lost, exception)) {
      setPending(exception, true);
    }
  }

  public void offerFaults(Injector injector, BooleanSupplier heldInReset) {
    faults.offerTo(
        injector,
        exception -> !heldInReset.getAsBoolean() && !isPending(exception),
        exception -> setPending(exception, true));
  }

  public void reset() {
    Arrays.fill(enabled, 0);
    Arrays.fill(pending, 0);
    Arrays.fill(active, 0);
    Arrays.fill(lost, 0);
    Arrays.fill(priorities, 0);
    priorities[Exceptions.NMI] = -2;
    priorities[Exceptions.HARD_FAULT] = -1;
    enabled[0] =
        1 << Exceptions.NMI
            | 1 << Exceptions.HARD_FAULT
            | 1 << Exceptions.SV_CALL
            | 1 << Exceptions.PEND_SV
            | 1 << Exceptions.SYS_TICK;
    priorityGroup = 0;
    primask = false;
    faultmask = false;
    basepri = 0;
    eventOnPend = false;
    event = false;
    for (int exception = FIRST_INTERRUPT; exception < count; exception++) {
      put(pending, exception, isRequested(exception));
    }
    arbitrate();
  }

  /** Tells an observer, or nobody, whenever anything here may have changed. */
  public void onArbitration(@Nullable Runnable listener) {
    observer = listener;
  }

  public int exceptions() {
    return count;
  }

  /** The exceptions that are pending and enabled, from 32 times the word on, a bit each. */
  public int requests(int word) {
    return pending[word] & enabled[word];
  }

  public int interrupts() {
    return count - FIRST_INTERRUPT;
  }

  public boolean isEnabled(int exception) {
    return has(enabled, exception);
  }

  public boolean isPending(int exception) {
    return has(pending, exception);
  }

  public boolean isActive(int exception) {
    return has(active, exception);
  }

  public void setEnabled(int exception, boolean value) {
    put(enabled, exception, value);
    arbitrate();
  }

  public void setPending(int exception, boolean value) {
    boolean wanted = value || (isRequested(exception) && !isActive(exception));
    event |= eventOnPend && wanted && exception < count && !isPending(exception);
    put(pending, exception, wanted);
    arbitrate();
  }

  /** Changes the active state alone, as a return or a write to SHCSR does. */
  public void setActive(int exception, boolean value) {
    put(active, exception, value);
    setPending(exception, isPending(exception));
  }

  /** The core enters the exception's handler. */
  public void acknowledge(int exception) {
    put(active, exception, true);
    put(pending, exception, false);
    arbitrate();
  }

  public int priority(int exception) {
    return exception < count ? priorities[exception] : 0;
  }

  public void setPriority(int exception, int priority) {
    if (exception < count) {
      priorities[exception] = priority & priorityMask;
      arbitrate();
    }
  }

  int priorityGroup() {
    return priorityGroup;
  }

  void setPriorityGroup(int group) {
    priorityGroup = group;
    arbitrate();
  }

  public boolean primask() {
    return primask;
  }

  public void setPrimask(boolean value) {
    primask = value;
    arbitrate();
  }

  public boolean faultmask() {
    return faultmask;
  }

  public void setFaultmask(boolean value) {
    faultmask = value;
    arbitrate();
  }

  public int basepri() {
    return basepri;
  }

  public void setBasepri(int value) {
    basepri = implemented(value);
    arbitrate();
  }

  /** The bits of a priority that this core has. */
  public int implemented(int priority) {
    return priority & priorityMask;
  }

  void setEventOnPend(boolean value) {
    eventOnPend = value;
  }

  /** Sets the event register that WFE waits for. */
  public void sendEvent() {
    event = true;
  }

  /** Reads and clears the event register. */
  public boolean takeEvent() {
    boolean was = event;
    event = false;
    return was;
  }

  public int activeCount() {
    int total = 0;
    for (int word : active) {
      total += Integer.bitCount(word);
    }
    return total;
  }

  boolean isAnyInterruptPending() {
    int any = pending[0] >>> FIRST_INTERRUPT;
    for (int word = 1; word < pending.length; word++) {
      any |= pending[word];
    }
    return any != 0;
  }

  /** The enabled, pending exception that goes first, whether or not it may preempt. */
  public int foremost() {
    return foremost;
  }

  /** Whether {@link #foremost} must be taken now. */
  public boolean isPreempting() {
    return preempting;
  }

  /** Whether it would be taken if PRIMASK were clear, which is what ends a WFI. */
  public boolean wakesFromSleep() {
    return foremost != Exceptions.NONE
        && groupPriority(foremost) < Math.min(activePriority, maskPriority());
  }

  /** ICSR.VECTPENDING, which BASEPRI and FAULTMASK affect and PRIMASK does not. */
  int foremostUnmasked() {
    return foremost != Exceptions.NONE && groupPriority(foremost) < maskPriority() ? foremost : 0;
  }

  public boolean canPreempt(int exception) {
    return groupPriority(exception) < executionPriority();
  }

  /** The highest group priority among the active exceptions. */
  public int activePriority() {
    return activePriority;
  }

  public int executionPriority() {
    return Math.min(Math.min(activePriority, maskPriority()), primask ? 0 : BASE_LEVEL);
  }

  private int maskPriority() {
    if (faultmask) {
      return -1;
    }
    return basepri == 0 ? BASE_LEVEL : group(basepri);
  }

  private int groupPriority(int exception) {
    return group(priorities[exception]);
  }

  private int group(int priority) {
    return priority < 0 ? priority : priority & (-2 << priorityGroup);
  }

  private void arbitrate() {
    decide();
    if (observer != null) {
      observer.run();
    }
  }

  private void decide() {
    foremost = Exceptions.NONE;
    activePriority = BASE_LEVEL;
    for (int word = 0; word < pending.length; word++) {
      for (int bits = requests(word); bits != 0; bits &= bits - 1) {
        int exception = word * 32 + Integer.numberOfTrailingZeros(bits);
        if (foremost == Exceptions.NONE || priorities[exception] < priorities[foremost]) {
          foremost = exception;
        }
      }
      for (int bits = active[word]; bits != 0; bits &= bits - 1) {
        int exception = word * 32 + Integer.numberOfTrailingZeros(bits);
        activePriority = Math.min(activePriority, groupPriority(exception));
      }
    }
    preempting = foremost != Exceptions.NONE && canPreempt(foremost);
  }

  private boolean isRequested(int exception) {
    Level line = exception < count ? lines[exception] : null;
    return line != null && line.isHigh() && !has(lost, exception);
  }

  private boolean has(int[] set, int exception) {
    return exception < count && (set[exception / 32] >>> exception & 1) != 0;
  }

  private void put(int[] set, int exception, boolean value) {
    if (exception < count && has(set, exception) != value) {
      set[exception / 32] ^= 1 << exception;
    }
  }

  @Override
  public void exchange(State state) {
    state.elements("enabled", enabled);
    state.elements("pending", pending);
    state.elements("active", active);
    state.elements("lost", lost);
    state.elements("priorities", priorities);
    priorityGroup = state.field("priorityGroup", priorityGroup);
    primask = state.field("primask", primask);
    faultmask = state.field("faultmask", faultmask);
    basepri = state.field("basepri", basepri);
    eventOnPend = state.field("eventOnPend", eventOnPend);
    event = state.field("event", event);
    decide(); // An observer hears of a restore when all of it is done.
  }
}
