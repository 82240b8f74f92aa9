package dev.sec2410;

import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.fault.Injector;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A fault that has been injected into a chip. Injections are part of a snapshot: after a restore to
 * a time before this one, it tells that it has not fired.
 */
public final class InjectedFault {
  private final Sec2410 chip;
  private final Injector injector;
  private final int index;
  private final String spelling;

  InjectedFault(Sec2410 chip, Injector injector, int index) {
    this.chip = chip;
    this.injector = injector;
    this.index = index;
    spelling = injector.injections().get(index).spelling();
  }

  /** Returns what was injected. */
  public Fault fault() {
    return Fault.parse(spelling);
  }

  /** Returns how often it has fired. */
  public long firings() {
    return present().map(Injection::firings).orElse(0L);
  }

  /** Returns the cycle at which it first fired, if it has. */
  public OptionalLong firstCycle() {
    return present().stream()
        .filter(it -> it.firings() != 0)
        .mapToLong(Injection::firstFiredAt)
        .findFirst();
  }

  /** Ends it now. It no longer has to fire. */
  public void cancel() {
    chip.control.between(machine -> present().ifPresent(machine::cancel));
  }

  private Optional<Injection> present() {
    return injector.injections().stream()
        .skip(index)
        .findFirst()
        .filter(injection -> injection.spelling().equals(spelling));
  }

  /** Returns a sentence on when it fired, or why it has not. */
  @Override
  public String toString() {
    return present().map(Injection::story).orElse(spelling + " was undone by a restore.");
  }
}
