package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Flag;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;

/**
 * Reads the flash for the processor (datasheet 12.3 to 12.5). It keeps one read command open while
 * addresses follow each other, clocks a byte only when it is asked for, and caches the last 32
 * bytes of that run.
 */
final class FastRead implements Stateful {
  private static final Problem MISMATCH = Problem.misuse("spi-read-mode");
  private static final String ADVICE =
      "\nSilicon would get garbage. Change the two from code in RAM or ROM.";
  private static final int SINGLE_OPCODE = 0x0B;
  private static final int DUAL_OPCODE = 0x3B;
  private static final int CACHE_BYTES = 32;
  private static final int ADDRESS_MASK = 0xFF_FFFF;

  /** The opcode, three address bytes and a dummy byte, always one bit a clock. */
  private static final int COMMAND_CLOCKS = 40;

  /** The bits of SPI_CTL that it heeds, and FR_OPCODE. */
  record Controls(Flag cacheEnable, Flag dualEnable, Flag forcesChipEnable, Field opcode) {}

  final WindowContents contents;
  private final SpiPort port;
  private final SpiBus bus;
  private final Controls controls;
  private final Diagnostics diagnostics;

  private boolean open;
  private boolean dual;
  private int nextAddress;

  /** How many of the bytes before {@link #nextAddress} are in the cache. */
  private int cached;

  FastRead(SpiPort port, SpiBus bus, Controls controls, Diagnostics diagnostics) {
    this.port = port;
    this.bus = bus;
    this.controls = controls;
    this.diagnostics = diagnostics;
    contents = new WindowContents(bus.flashArray());
    controls.cacheEnable.onChange(() -> cached = 0);
  }

  /** Reads some bytes into {@link #contents}, lowest first, and returns the wait states of that. */
  int read(int firstAddress, int size) {
    int cycles = 0;
    for (int address = firstAddress; address < firstAddress + size; address++) {
      if (((nextAddress - 1 - address) & ADDRESS_MASK) < cached) {
        continue;
      }
      if (!open || address != nextAddress) {
        cycles += jumpCycles(open);
        jumpTo(address);
      }
      cycles += port.cycles(dual ? 4 : 8);
      contents.put(address, port.shift(0, dual));
      nextAddress = (address + 1) & ADDRESS_MASK;
      cached = controls.cacheEnable.isSet() ? Math.min(cached + 1, CACHE_BYTES) : 0;
    }
    return cycles;
  }

  int mostWaitStates() {
    return jumpCycles(true) + port.cycles(Integer.SIZE);
  }

  private int jumpCycles(boolean endsCommand) {
    return port.cycles((endsCommand ? SpiPort.REST_CLOCKS : 0) + COMMAND_CLOCKS)
        + SpiPort.MARGIN_CYCLES;
  }

  private void jumpTo(int address) {
    if (!controls.forcesChipEnable.isSet()) {
      port.deselectBriefly();
    }
    if (contents.differs() && getsTheArray()) {
      contents.repair();
    }
    open = true;
    cached = 0;
    dual = controls.dualEnable.isSet();
    if (controls.opcode.get() != (dual ? DUAL_OPCODE : SINGLE_OPCODE)) {
      diagnostics.report(
          MISMATCH,
          dual
              ? "the flash is read with SPI.CTL.DUAL_OUT_EN set, but FR_OPCODE is not 0x3B."
                  + ADVICE
              : "the flash is read with SPI.CTL.DUAL_OUT_EN clear, but FR_OPCODE is not 0x0B."
                  + ADVICE);
    }
    port.sendHeader(controls.opcode.get(), address);
    port.shift(0);
  }

  /** Whether reads get the bytes of the flash's array, as things stand. */
  boolean getsTheArray() {
    int opcode = controls.opcode.get();
    return (opcode == SINGLE_OPCODE || opcode == DUAL_OPCODE)
        && !controls.forcesChipEnable.isSet()
        && !port.lacksPins()
        && bus.isFlashReadable();
  }

  /** Empties the cache. Returns whether a read was open, which chip enable must now end. */
  boolean end() {
    boolean wasOpen = open;
    open = false;
    cached = 0;
    return wasOpen;
  }

  @Override
  public void exchange(State state) {
    open = state.field("open", open);
    dual = state.field("dual", dual);
    nextAddress = state.field("nextAddress", nextAddress);
    cached = state.field("cached", cached);
    state.part("contents", contents);
  }
}
