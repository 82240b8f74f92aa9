package dev.sec2410.internal.peripherals.spi;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Device;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import org.jspecify.annotations.Nullable;

/** Execute-in-place (datasheet 12.3): the flash as memory, repeated as its addresses wrap. */
final class FlashWindow implements Device {
  private static final Problem WRITE = Problem.misuse("spi-window-write");

  /**
   * More than any run lasts at a stretch. An engine that cannot bound a fetch waits for each one
   * before it executes the instruction, as it must when the fetch may change {@link #contents}.
   */
  private static final int UNBOUNDED = 1 << 30;

  private final SpiController controller;
  private final FastRead fastRead;
  private final SpiPort port;
  private final WindowContents seen;
  private final @Nullable Memory array;
  private final Diagnostics diagnostics;

  FlashWindow(SpiController controller, @Nullable Memory array, Diagnostics diagnostics) {
    this.controller = controller;
    fastRead = controller.fastRead;
    port = controller.port;
    seen = fastRead.contents;
    this.array = array;
    this.diagnostics = diagnostics;
  }

  @Override
  public int beginTransfer(int offset, int size, boolean write) {
    if (write) {
      return 0;
    }
    int commandCycles = controller.claimPins("the flash is read");
    port.timeByTransfer(1);
    int cycles = commandCycles + port.restLeft() + fastRead.read(offset, size);
    port.endPart();
    return cycles;
  }

  @Override
  public int mostWaitStates() {
    return fastRead.getsTheArray() && !seen.differs() && !controller.isSending()
        ? fastRead.mostWaitStates()
        : UNBOUNDED;
  }

  /** Such a fetch is served by the cache. */
  @Override
  public boolean fetchesQuietly() {
    return fastRead.getsTheArray() && !controller.isSending();
  }

  @Override
  public int read(int offset, int size) {
    return port.checkPins("read of the SPI flash", diagnostics)
        ? seen.memory.peek(seen.offsetOf(offset), size)
        : Bus.mask(size);
  }

  @Override
  public void write(int offset, int size, int value) {
    diagnostics.report(
        WRITE,
        "a write to the SPI flash's window is ignored.\nProgram the flash with SPI commands.");
  }

  /** A user's device cannot be asked without a side effect, so it shows as it was last read. */
  @Override
  public int peek(int offset, int size) {
    return (array == null ? seen.memory : array).peek(seen.offsetOf(offset), size);
  }

  @Override
  public void poke(int offset, int size, int value) throws BusError {
    if (array == null) {
      throw new BusError(BusError.ILLEGAL_ACCESS, ", whose place an SPI device has taken.");
    }
    array.poke(seen.offsetOf(offset), size, value);
  }

  @Override
  public Memory contents() {
    return seen.memory;
  }

  @Override
  public void checkFetch() throws BusError {
    port.requirePins();
  }
}
