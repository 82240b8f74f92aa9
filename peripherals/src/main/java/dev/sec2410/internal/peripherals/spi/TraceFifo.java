package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;

/**
 * The two addresses whose writes go out as trace messages (datasheet 12.6.5). The FIFO itself is on
 * the trace board, so a write holds the bus until its message has left.
 */
final class TraceFifo implements Peripheral {
  private static final Problem OPCODE = Problem.misuse("spi-trace-opcode");
  private static final String WRITTEN = "the trace FIFO is written";
  private static final int FIRST_OFFSET = 2;

  /** The opcode, three address bytes and the data. */
  private static final int MESSAGE_CLOCKS = 40;

  private final RegisterBank bank = new RegisterBank("TRACE_FIFO", "Trace over the SPI pins");
  private final SpiController controller;
  private final SpiPort port;
  private final Field opcode;
  private final Diagnostics diagnostics;

  TraceFifo(SpiController controller, Field opcode, Diagnostics diagnostics) {
    this.controller = controller;
    this.opcode = opcode;
    this.diagnostics = diagnostics;
    port = controller.port;
    for (int i = 0; i < 2; i++) {
      int address = TraceBoard.ADDRESS + i;
      bank.register8("DATA[" + i + "]", FIRST_OFFSET + i, "Sends a byte of trace")
          .writeOnly()
          .onWrite((value, lanes) -> send(address, value));
    }
    bank.lengthensTransfers(FIRST_OFFSET, 2, this::begin);
  }

  private int begin(int offset, int size, boolean write) {
    int messages = offset + size - Math.max(offset, FIRST_OFFSET);
    if (!write) {
      return 0;
    }
    int cycles = controller.claimPins(WRITTEN);
    port.timeByTransfer(messages);
    controller.endFastRead();
    return cycles
        + port.select()
        + messages * (port.cycles(MESSAGE_CLOCKS) + 2 * SpiPort.MARGIN_CYCLES)
        + (messages - 1) * port.cycles(SpiPort.REST_CLOCKS);
  }

  private void send(int address, int value) {
    // A debugger's write has had no beginning.
    if (controller.isSending()) {
      controller.claimPins(WRITTEN);
    }
    controller.endFastRead();
    if (port.checkPins(WRITTEN, diagnostics) && opcode.get() != TraceBoard.OPCODE) {
      diagnostics.report(
          OPCODE,
          WRITTEN + ", but SPI.TF_OPCODE is not 0xDB: the byte is lost.\nSet TF_OPCODE first.");
    }
    port.sendHeader(opcode.get(), address);
    port.shift(value);
    controller.releaseChipEnable();
    port.endPart();
  }

  @Override
  public RegisterBank registers() {
    return bank;
  }
}
