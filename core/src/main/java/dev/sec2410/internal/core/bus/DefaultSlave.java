package dev.sec2410.internal.core.bus;

import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.diagnostic.Problem;
import dev.sec2410.internal.core.diagnostic.Words;

/** Answers where nothing else does: it reads 0 and ignores writes, and says so. */
public final class DefaultSlave implements Device {
  public static final Problem UNUSED_ADDRESS = Problem.misuse("unused-address");

  private final Memory zeros = Memory.rom(0x400);
  private final int base;
  private final Diagnostics diagnostics;

  private DefaultSlave(int base, Diagnostics diagnostics) {
    this.base = base;
    this.diagnostics = diagnostics;
  }

  public static void map(Bus bus, String name, int base, int end, Diagnostics diagnostics) {
    bus.map(name, base, end - base, new DefaultSlave(base, diagnostics));
  }

  @Override
  public int read(int offset, int size) {
    diagnostics.report(
        UNUSED_ADDRESS,
        "read of " + Words.hex(base + offset) + ", where there is no memory: it gives 0.");
    return 0;
  }

  @Override
  public void write(int offset, int size, int value) {
    diagnostics.report(
        UNUSED_ADDRESS,
        "write to " + Words.hex(base + offset) + ", where there is no memory: it is ignored.");
  }

  @Override
  public int peek(int offset, int size) {
    return 0;
  }

  @Override
  public void poke(int offset, int size, int value) throws BusError {
    throw new BusError(BusError.ILLEGAL_ACCESS, ", where there is no memory.");
  }

  @Override
  public Memory contents() {
    return zeros;
  }
}
