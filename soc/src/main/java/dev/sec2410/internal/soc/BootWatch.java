package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.isa.Instruction;
import dev.sec2410.internal.peripherals.clock.SimulationControl;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Puts into words what our boot ROM leaves in SIMULATION_CTL: see docs/boot.md. */
public final class BootWatch {
  private static final Problem UPDATE_MODE = new Problem("boot-update-mode", false);
  private static final List<String> SOURCES = List.of("The SPI flash", "SD1", "SD2");
  private static final int SECURE = 1 << 24;
  private static final int REQUESTED = 1 << 25;

  /** No image anywhere: an erased flash, and two empty slots. */
  private static final int NOTHING_GIVEN = 0x07_07_01;

  private final Firmware firmware;
  private final Chip chip;
  private final SimulationControl control;
  private final Hardware.Host host;

  BootWatch(Firmware firmware, Chip chip, Hardware.Host host) {
    this.firmware = firmware;
    this.chip = chip;
    this.host = host;
    control = chip.blocks.clocks.simulation();
    control.onErrorWithoutEnd(this::errorWasSet);
    control.onErrorChange(chip.cpu::requestPause); // For whoever waits for update mode, or its end.
  }

  /** Whether the chip starts in our boot ROM. */
  public boolean hasOurRom() {
    return firmware.usesBootRom();
  }

  private boolean isInRom() {
    return hasOurRom() && MemoryMap.ROM.contains(chip.cpu.debug().register(Instruction.PC));
  }

  public boolean isInUpdateMode() {
    return control.hasFailed() && control.userBits() != 0 && isInRom();
  }

  private void errorWasSet() {
    if (isInUpdateMode() && (control.userBits() & REQUESTED) == 0) {
      host.report(UPDATE_MODE, "the boot ROM waits for an update over USB. " + report());
    }
  }

  /** Why the ROM is in update mode, with a line for each source. */
  public String report() {
    int bits = control.userBits();
    String mode = (bits & SECURE) != 0 ? " in secure mode" : "";
    if ((bits & REQUESTED) != 0) {
      return "Update mode was requested" + mode + ", so no source was tried.";
    }
    Memory flash = Objects.requireNonNull(chip.blocks.spi.window().contents());
    StringBuilder text = new StringBuilder("The boot failed" + mode + ".");
    for (int source = 0; source < SOURCES.size(); source++) {
      int code = (bits >> (8 * source)) & 0xFF;
      text.append("\n  ")
          .append(SOURCES.get(source))
          .append(' ')
          .append(BootRejection.describe(code, flash.peek(0, 4), flash.peek(4, 4)))
          .append(code == 0 ? ", since a bad header ends the search." : ".");
    }
    return text.toString();
  }

  /** How a run ends whose EOT the ROM has set. */
  Optional<Ending> ending() {
    if (isInRom() && chip.cpu.debug().exception() != 0) {
      String cause = "\n  VTOR points at the boot ROM, whose handlers give up.";
      return Optional.of(new Ending(Ending.Kind.CRASHED, 0, host.narrator().position() + cause));
    } else if (!isInUpdateMode()) {
      return Optional.empty();
    }
    String message = report() + "\n  No USB host is attached to send an update.";
    if (firmware.given().isEmpty() && (control.userBits() & ~SECURE) == NOTHING_GIVEN) {
      message = message.replaceFirst("\\.\n", ", since the chip was given no firmware.\n");
    } else if (control.userBits() == NOTHING_GIVEN) {
      message +=
          "\n  An image needs its vector table at 0x00000000 (ROM), 0x00020000 (code RAM) or"
              + " 0x60000000 (SPI flash), or else to be packed by 'sec2410 image pack'.";
    }
    return Optional.of(new Ending(Ending.Kind.FAILED, 0, message));
  }

  /** Ends the sentence that says where the firmware is. */
  String remark() {
    return isInUpdateMode() ? " It is the boot ROM, in update mode. " + report() : "";
  }
}
