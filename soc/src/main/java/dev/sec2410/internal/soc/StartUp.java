package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.image.Symbols;
import dev.sec2410.internal.core.system.Exceptions;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** What the names of CMSIS, and of the SDK's start-up code, tell of where firmware is. */
final class StartUp {
  private static final String SDK_START = "sec2410_start";
  private static final Set<String> START = Set.of("Reset_Handler", SDK_START);
  private static final Map<Integer, String> SYSTEM_HANDLERS =
      Map.of(
          Exceptions.SV_CALL,
          "SVC_Handler",
          Exceptions.DEBUG_MONITOR,
          "DebugMon_Handler",
          Exceptions.PEND_SV,
          "PendSV_Handler",
          Exceptions.SYS_TICK,
          "SysTick_Handler");

  private StartUp() {}

  static boolean hasMain(Symbols symbols) {
    return find(symbols, "main").isPresent();
  }

  /** Whether an address is in the code that leads from a reset to {@code main}. */
  static boolean contains(Symbols symbols, int address) {
    return symbols.containing(address).map(Symbol::name).filter(START::contains).isPresent();
  }

  /** A sentence after a space, or an empty text. It names only a handler that the image awaits. */
  static String missingHandler(
      Symbols symbols, int pc, int exception, IntFunction<Optional<String>> interruptNames) {
    if (symbols.containing(pc).map(Symbol::name).filter("Default_Handler"::equals).isEmpty()) {
      return "";
    }
    int interrupt = exception - Exceptions.FIRST_INTERRUPT;
    Optional<String> handler =
        interrupt < 0
            ? Optional.ofNullable(SYSTEM_HANDLERS.get(exception))
            : interruptNames.apply(interrupt).map(name -> name + "_IRQHandler");
    if (handler.filter(name -> isIn(symbols, pc, name)).isPresent()) {
      return " It has none of its own: define " + handler.get() + ", by just that name.";
    }
    boolean isNameless = interrupt >= 0 && handler.flatMap(name -> find(symbols, name)).isEmpty();
    return isNameless && find(symbols, SDK_START).isPresent()
        ? " It has none of its own: call interrupt_attach(" + interrupt + ", handler)."
        : "";
  }

  /** By address, since a weak handler is another name of the function that stands in for it. */
  private static boolean isIn(Symbols symbols, int address, String function) {
    return find(symbols, function)
        .flatMap(named -> symbols.containing(address).filter(it -> it.address() == named.address()))
        .isPresent();
  }

  private static Optional<Symbol> find(Symbols symbols, String name) {
    try {
      return Optional.of(symbols.require(name));
    } catch (IllegalArgumentException unknownOrAmbiguous) {
      return Optional.empty();
    }
  }
}
