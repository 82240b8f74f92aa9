package dev.sec2410.internal.peripherals.uart;

import static dev.sec2410.internal.peripherals.uart.BaudGenerator.PULSES_PER_BIT;

import dev.sec2410.internal.core.state.State;
import java.util.ArrayList;
import java.util.List;

/** The shape of a character on the line. Its bits are numbered from the start bit, which is 0. */
record Framing(int dataBits, Parity parity, StopBits stopBits) {
  static final int MIN_DATA_BITS = 5;
  static final int MAX_DATA_BITS = 8;
  static final Framing EIGHT_N_ONE = new Framing(8, Parity.NONE, StopBits.ONE);

  private static final List<Framing> ALL = all();

  private static List<Framing> all() {
    List<Framing> all = new ArrayList<>();
    for (int dataBits = MIN_DATA_BITS; dataBits <= MAX_DATA_BITS; dataBits++) {
      for (Parity parity : Parity.values()) {
        for (StopBits stopBits : StopBits.values()) {
          all.add(new Framing(dataBits, parity, stopBits));
        }
      }
    }
    return List.copyOf(all);
  }

  /** Finds a framing without allocating. */
  static Framing of(int dataBits, Parity parity, StopBits stopBits) {
    int perLength = ALL.size() / (MAX_DATA_BITS - MIN_DATA_BITS + 1);
    for (int i = (dataBits - MIN_DATA_BITS) * perLength; ; i++) {
      Framing framing = ALL.get(i);
      if (framing.parity == parity && framing.stopBits == stopBits) {
        return framing;
      }
    }
  }

  /** The number of the first stop bit. */
  int stopBit() {
    return 1 + dataBits + (parity == Parity.NONE ? 0 : 1);
  }

  /** The length of a whole character, in pulses of the baud generator. */
  int pulses() {
    return stopBit() * PULSES_PER_BIT + stopBits.halfBits * PULSES_PER_BIT / 2;
  }

  /** The levels of a character's bits, up to its first stop bit. */
  int encode(int value) {
    int data = value & dataMask();
    return (data << 1) | (parity.bitFor(data) << (1 + dataBits)) | (1 << stopBit());
  }

  int dataOf(int levels) {
    return (levels >> 1) & dataMask();
  }

  boolean hasParityError(int levels) {
    return parity != Parity.NONE
        && ((levels >> (1 + dataBits)) & 1) != parity.bitFor(dataOf(levels));
  }

  private int dataMask() {
    return (1 << dataBits) - 1;
  }

  /** Saves this framing, or gives the saved one. */
  Framing exchange(State state, String name) {
    return of(
        state.field(name + ".dataBits", dataBits),
        state.field(name + ".parity", parity),
        state.field(name + ".stopBits", stopBits));
  }

  /** Such as {@code 8N1}. */
  @Override
  public String toString() {
    return Integer.toString(dataBits) + parity.letter() + stopBits.text;
  }
}
