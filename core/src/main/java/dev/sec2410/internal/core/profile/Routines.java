package dev.sec2410.internal.core.profile;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Symbol;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Routine} of an address or an exception, quickly after the first time. */
final class Routines {
  private static final int CACHED = 1 << 16;

  /** Runaway code could call any address. */
  private static final int MOST_UNNAMED = 10_000;

  private static final int NO_ADDRESS = 1;

  private final Profiler.Names names;
  private final Map<String, Routine> byName = new HashMap<>();
  private final @Nullable Routine[] exceptions;
  private final int[] addresses = new int[CACHED];
  private final boolean[] starts = new boolean[CACHED];
  private final @Nullable Routine[] named = new Routine[CACHED];
  private final @Nullable Routine[] entered = new Routine[CACHED];
  private int unnamed;

  Routines(Profiler.Names names, int exceptionCount) {
    this.names = names;
    exceptions = new Routine[exceptionCount];
    Arrays.fill(addresses, NO_ADDRESS);
  }

  /** The one whose symbol covers an address. */
  @Nullable Routine at(int address) {
    return named[slotOf(address)];
  }

  boolean isStart(int address) {
    return starts[slotOf(address)];
  }

  /** Whether an address is known to be no function's start. */
  boolean isWithin(int address) {
    return at(address) != null && !isStart(address);
  }

  /** As {@link #at}. Without a symbol, code goes by the address at which it was entered. */
  Routine enteredAt(int address) {
    int slot = slotOf(address);
    Routine known = entered[slot];
    if (known == null) {
      String name = Words.hex(address);
      known = named(byName.containsKey(name) || unnamed++ < MOST_UNNAMED ? name : "[other code]");
      entered[slot] = known;
    }
    return known;
  }

  Routine of(int exception) {
    Routine known = exceptions[exception];
    if (known == null) {
      known = named("[" + names.exception(exception) + "]");
      exceptions[exception] = known;
    }
    return known;
  }

  Routine named(String name) {
    return byName.computeIfAbsent(name, Routine::new);
  }

  Collection<Routine> all() {
    return byName.values();
  }

  private int slotOf(int address) {
    // The upper bits keep the starts of ROM, code RAM and flash apart.
    int slot = ((address >>> 1) ^ ((address >>> 17) * 0x4001)) & (CACHED - 1);
    if (addresses[slot] != address) {
      Optional<Symbol> symbol = names.function(address);
      addresses[slot] = address;
      starts[slot] = symbol.isPresent() && symbol.get().address() == address;
      named[slot] = symbol.isPresent() ? named(symbol.get().name()) : null;
      entered[slot] = named[slot];
    }
    return slot;
  }
}
