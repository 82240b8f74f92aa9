package dev.sec2410.internal.soc.outside;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Injection;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.peripherals.sdcard.CardSpec;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.Port;
import dev.sec2410.internal.peripherals.usblink.Speed;
import dev.sec2410.internal.smartcard.card.Card;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Origin;
import dev.sec2410.internal.soc.SdSlots;
import dev.sec2410.internal.soc.snapshot.CardRecipe;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** All but its input that decides a run from some moment on, as far as it can be told. */
public final class Conditions {
  private Conditions() {}

  /** Those of a machine as it is now, which was built with some card. */
  public static Origin of(Machine machine, Optional<Card.Factory> card) {
    Map<String, String> facts = new TreeMap<>(machine.origin.facts());
    facts.putAll(machine.conduct.facts());
    card.ifPresent(factory -> facts.put("card", CardRecipe.summary(factory)));
    machine
        .board
        .parts()
        .filter(SdSlots.class::isInstance)
        .forEach(slots -> addSdCards((SdSlots) slots, facts));
    machine
        .board
        .parts()
        .filter(HostController.class::isInstance)
        .forEach(host -> addUsb(((HostController) host).port(), facts));
    facts.put(
        "start",
        "cycle "
            + machine.cpu.time()
            + " at "
            + Words.hex(machine.cpu.debug().register(Instruction.PC)));
    machine.variables.writesSoFar().ifPresent(writes -> facts.put("pokes", writes));
    if (!machine.faults.injections().isEmpty()) {
      facts.put(
          "faults",
          machine.faults.injections().stream()
              .map(Injection::spelling)
              .collect(Collectors.joining(", ")));
    }
    if (machine.input.queued() > 0) {
      facts.put("queued input", machine.input.queued() + " bytes");
    }
    // A file's cells lose the spaces around them.
    facts.replaceAll((name, fact) -> fact.strip());
    return new Origin(facts);
  }

  private static void addUsb(Port port, Map<String, String> facts) {
    if (port.offered() != Speed.HIGH) {
      facts.put("USB speed", "full");
    }
    if (port.phase() != Port.Phase.UNPLUGGED) {
      facts.put("USB cable", "plugged in");
    }
  }

  /** An image may be too large to read, so its contents are not among them. */
  private static void addSdCards(SdSlots slots, Map<String, String> facts) {
    for (int n = 1; n <= 2; n++) {
      if (slots.slot(n).isOccupied()) {
        CardSpec card = slots.slot(n).cards().findFirst().orElseThrow();
        String tab = card.writeProtected() ? ", write-protected" : "";
        facts.put("SD" + n, card.kind() + " of " + card.capacity() + " bytes" + tab);
      }
    }
  }
}
