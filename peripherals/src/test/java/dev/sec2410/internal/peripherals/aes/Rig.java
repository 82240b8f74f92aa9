package dev.sec2410.internal.peripherals.aes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Signal;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Clock;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.Bench;
import dev.sec2410.internal.peripherals.BenchFaults;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;

/** An AES block and its RAM at the datasheet's addresses, with the sequences of chapter 14. */
final class Rig implements Stateful {
  static final int CTL = 0x4000_3000;
  static final int STAT = 0x4000_3004;
  static final int CSR_CTL = 0x4000_3010;
  static final int DATA_LO = 0x4000_3014;
  static final int DATA_HI = 0x4000_3018;
  static final int CSR_ADDR = 0x4000_301C;
  static final int RAM = 0x2000_4000;
  static final int ALIAS = 0x2000_8000;

  static final int ENABLE = 0x01;
  static final int CIPHEREN = 0x02;
  static final int ENCRYPT = 0x04;
  static final int AUTO = 0x08;
  static final int AES_128 = 0x10;
  static final int AES_256 = 0x30;
  static final int FRAME = 0x40;
  static final int UNLIMITED = 0x1C00;
  static final int ECB = 0x0000;
  static final int CBC = 0x2000;
  static final int CTR = 0x4000;
  static final int IN_USE = 0x10;
  static final int CMD = 0x38;
  static final int KEY_EXPAND_MODE = 0x40;

  // NIST SP 800-38A, F.1.1, F.2.1 and F.5.1.
  static final String KEY = "2b7e151628aed2a6abf7158809cf4f3c";
  static final String IV = "000102030405060708090a0b0c0d0e0f";
  static final String COUNTER_BLOCK = "f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff";
  static final String PLAIN =
      "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51"
          + "30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710";
  static final String ECB_TEXT =
      "3ad77bb40d7a3660a89ecaf32466ef97f5d3d58503b9699de785895a96fdbaaf"
          + "43b1cd7f598ece23881b00e3ed0306887b0c785e27e8ad3f8223207104725dd4";
  static final String CBC_TEXT =
      "7649abac8119b246cee98e9b12e9197d5086cb9b507219ee95db113a917678b2"
          + "73bed6b8e3c1743b7116e69e222295163ff1caa1681fac09120eca307586e1a7";
  static final String CTR_TEXT =
      "874d6191b620e3261bef6864990db6ce9806f66b7970fdff8617187bb9fffdff"
          + "5ae4df3edbd5d35e5b4f09020db03eab1e031dda2fbe03d1792170a0f3009cee";

  final Bench bench = new Bench();
  final BenchFaults faults = new BenchFaults(bench.time);
  final Clock clock = new Clock(bench.time, 60_000_000);
  final Signal ramClocked = new Signal("AMBA_SRAM_EN");
  final Aes aes;
  final Memory memory = Memory.ram(10 * 1024);

  Rig() {
    this(2, 2560);
  }

  Rig(int extraCycles, int fifoWords) {
    ramClocked.set(true);
    aes = new Aes(clock, memory, ramClocked, extraCycles, fifoWords, bench);
    aes.offerFaults(faults.injector);
    bench.mount(0x4000_3000, aes);
    bench.mount(0x4000_3400, aes.keyTable());
    bench.bus.map("RAM", RAM, memory);
    bench.bus.map("alias", ALIAS, memory.size(), aes.alias());
  }

  /** Some bytes of a text in hexadecimal. */
  static String bytes(String text, int from, int until) {
    return text.substring(2 * from, 2 * until);
  }

  private static ByteBuffer parse(String text) {
    return view(HexFormat.of().parseHex(text));
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  int read(int address) {
    return bench.read32(address);
  }

  void write(int address, int value) {
    bench.write32(address, value);
  }

  /** Writes words from an address up, in no time. */
  void write(int address, String text) {
    for (ByteBuffer data = parse(text); data.hasRemaining(); ) {
      write(address + data.position(), data.getInt());
    }
  }

  String ram(int offset, int length) {
    byte[] bytes = new byte[length];
    ByteBuffer data = view(bytes);
    while (data.hasRemaining()) {
      data.putInt(read(RAM + offset + data.position()));
    }
    return HexFormat.of().formatHex(bytes);
  }

  void writeCsr(int address, long value) {
    bench.write8(CSR_ADDR, address);
    write(DATA_HI, (int) (value >>> 32));
    write(DATA_LO, (int) value);
    bench.write8(CSR_CTL, 0x01);
  }

  void writeCsr(int address, String text) {
    for (ByteBuffer data = parse(text); data.hasRemaining(); ) {
      writeCsr(address + data.position(), data.getLong());
    }
  }

  long readCsr(int address) {
    bench.write8(CSR_ADDR, address);
    bench.write8(CSR_CTL, 0x02);
    return ((long) read(DATA_HI) << 32) | Integer.toUnsignedLong(read(DATA_LO));
  }

  String readCsr(int address, int length) {
    byte[] bytes = new byte[length];
    ByteBuffer data = view(bytes);
    while (data.hasRemaining()) {
      data.putLong(readCsr(address + data.position()));
    }
    return HexFormat.of().formatHex(bytes);
  }

  /** Steps 1 and 2 of 14.5.3. Returns KEYSIZE in its place. */
  int loadKey(String key) {
    int keySize = (key.length() / 16 - 1) << 4;
    write(CTL, keySize);
    writeCsr(0x00, key);
    return keySize;
  }

  /** All of 14.5.3 but the data. CTR takes its first counter block for an IV. */
  void begin(int control, String key, String iv) {
    int keySize = loadKey(key);
    if ((control & CTR) != 0) {
      writeCsr(0x20, bytes(iv, 4, 12));
      long counter = Long.parseLong(bytes(iv, 12, 16), 16);
      writeCsr(0x30, ((long) parse(iv).getInt() << 32) | counter);
    } else {
      writeCsr(0x20, iv);
    }
    if ((control & (CTR | ENCRYPT)) == 0) {
      writeCsr(CMD, KEY_EXPAND_MODE);
    }
    write(CTL, control | keySize | ENABLE | CIPHEREN | FRAME);
  }

  void end() {
    write(CTL, read(CTL) & ~FRAME);
  }

  /** Lets all that is scheduled happen. */
  void settle() {
    while (bench.time.nextTime() != Ticks.NEVER) {
      bench.time.advanceTo(bench.time.nextTime());
    }
  }

  /** Puts data through an open transfer, to the start of the RAM. */
  String pass(String data) {
    write(ALIAS, data);
    settle();
    return ram(0, data.length() / 2);
  }

  /** A whole transfer, which must raise nothing. */
  String cipher(int control, String key, String iv, String data) {
    begin(control, key, iv);
    String result = pass(data);
    end();
    assertThat(read(STAT)).isZero();
    assertThat(bench.diagnostics).isEmpty();
    return result;
  }

  /** The names of the diagnostics so far, each once. */
  List<String> problems() {
    return bench.diagnostics.stream()
        .map(line -> line.substring(0, line.indexOf(':')))
        .distinct()
        .toList();
  }

  /** In the order of their bits in AES_STAT. */
  List<Level> interrupts() {
    return List.of(
        aes.underRunInterrupt(),
        aes.unalignedInterrupt(),
        aes.overflowInterrupt(),
        aes.residualInterrupt());
  }

  void reset() {
    aes.keyTable().reset(ResetKind.SOFT);
    aes.reset(ResetKind.SOFT);
  }

  @Override
  public void exchange(State state) {
    state.part("time", bench.time);
    state.part("clock", clock);
    state.part("ramClocked", ramClocked);
    state.part("ram", memory);
    state.part("aes", aes);
    state.part("faults", faults.injector);
    state.part("keys", aes.keyTable());
  }
}
