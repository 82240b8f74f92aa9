package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Symbol;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.soc.text.Numbers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32C;

/** Memory and peripheral registers as a debugger reaches them: by address or by name. */
public final class Variables {
  private final Bus bus;
  private final Firmware firmware;
  private final Changes changes;
  private final Runnable afterAccess;
  private final CRC32C writes = new CRC32C();
  private long writtenBytes;

  Variables(Bus bus, Firmware firmware, Changes changes, Runnable afterAccess) {
    this.afterAccess = afterAccess;
    this.changes = changes;
    this.bus = bus;
    this.firmware = firmware;
  }

  /** A register such as {@code UART.LSR}, or else one of the firmware's symbols. */
  public Symbol find(String name) {
    List<String> similar = new ArrayList<>();
    for (Region region : bus.regions()) {
      if (region.device() instanceof RegisterWindow window) {
        boolean ofThisBlock = name.startsWith(region.name() + ".");
        for (Register register : window.bank().registers()) {
          if (ofThisBlock || name.equals(register.name())) {
            String full = region.name() + "." + register.name();
            if (full.equals(name)) {
              return new Symbol(name, region.base() + register.offset(), register.size(), false);
            }
            similar.add(full);
          }
        }
      }
    }
    try {
      return firmware.symbols().require(name);
    } catch (IllegalArgumentException unknown) {
      if (similar.isEmpty()) {
        throw SymbolMistakes.explain(name, firmware, unknown);
      }
      String choices = String.join(", ", similar);
      throw new IllegalArgumentException("there is no " + name + "; there is " + choices, unknown);
    }
  }

  /**
   * A name that {@link #find} knows or a number, with an optional offset: {@code main+0x12}. Only a
   * name alone has a size.
   */
  public Symbol locate(String place) {
    int plus = startOfOffset(place);
    if (plus > 0) {
      int offset = (int) Numbers.ofBits(place.substring(plus + 1), 32);
      return new Symbol(place, base(place.substring(0, plus)).address() + offset, 0, false);
    }
    return base(place);
  }

  private static int startOfOffset(String place) {
    int plus = place.lastIndexOf('+');
    return plus > 0 && Numbers.isNumber(place.substring(plus + 1)) ? plus : -1;
  }

  /** As {@link #locate}, but an offset keeps what is left of its variable's size. */
  private Symbol rest(String place) {
    Symbol start = locate(place);
    int plus = startOfOffset(place);
    Symbol whole = plus > 0 ? base(place.substring(0, plus)) : start;
    if (whole.size() == 0) {
      return start;
    }
    long left = whole.size() - Integer.toUnsignedLong(start.address() - whole.address());
    if (left <= 0) {
      throw new IllegalArgumentException(
          place + " lies beyond the " + Words.amount(whole.size(), "byte") + " of " + whole.name());
    }
    return new Symbol(place, start.address(), (int) left, false);
  }

  /** An address as {@link #locate} reads it: by its function, if that has a name to itself. */
  public String spell(int address) {
    Optional<Symbol> function = firmware.symbols().containing(address).filter(this::isFoundByName);
    if (function.isEmpty()) {
      return Words.hex(address);
    }
    int offset = address - function.get().address();
    return function.get().name() + (offset == 0 ? "" : String.format(Locale.ROOT, "+0x%X", offset));
  }

  boolean isFoundByName(Symbol symbol) {
    try {
      return symbol.name().matches("[\\w.]+") && locate(symbol.name()).equals(symbol);
    } catch (IllegalArgumentException ambiguous) {
      return false;
    }
  }

  private Symbol base(String place) {
    return Numbers.isNumber(place)
        ? new Symbol(place, (int) Numbers.ofBits(place, 32), 0, false)
        : find(place);
  }

  /** As {@link #locate}, for an instruction. */
  public int codeAddress(String place) {
    Symbol symbol = locate(place);
    if (!symbol.function() && symbol.size() != 0) {
      throw new IllegalArgumentException(place + " is data, not code");
    }
    return symbol.address() & ~1;
  }

  /** Reads in the widest aligned transfers. */
  public byte[] read(int address, int length) {
    if (length < 0) {
      throw new IllegalArgumentException("a length cannot be negative: " + length);
    }
    requireMapped(address, length, false);
    byte[] bytes = new byte[length];
    int done = 0;
    while (done < length) {
      int size = Bus.widestTransfer(address + done, length - done);
      try {
        int value = bus.peek(address + done, size);
        for (int i = 0; i < size; i++) {
          bytes[done++] = (byte) (value >>> (8 * i));
        }
      } catch (BusError error) {
        throw refusal(address + done, false, error);
      }
    }
    afterAccess.run();
    return bytes;
  }

  public void write(int address, byte[] bytes) {
    requireMapped(address, bytes.length, true);
    byte[] written = bytes.clone();
    changes.make(() -> poke(address, written), written.length);
    writes.update(ByteBuffer.allocate(Integer.BYTES).putInt(address).array());
    writes.update(written);
    writtenBytes += written.length;
    afterAccess.run();
  }

  /** A digest of all that has been written from outside, if anything has. */
  public Optional<String> writesSoFar() {
    return Optional.of(writtenBytes + " bytes with checksum " + Words.hex((int) writes.getValue()))
        .filter(digest -> writtenBytes > 0);
  }

  private void poke(int address, byte[] bytes) {
    int done = 0;
    while (done < bytes.length) {
      int size = Bus.widestTransfer(address + done, bytes.length - done);
      try {
        bus.poke(address + done, size, littleEndian(bytes, done, size));
      } catch (BusError error) {
        throw refusal(address + done, true, error);
      }
      done += size;
    }
  }

  /** Reads to the end of a variable. A label alone has no bytes. */
  public byte[] read(String name) {
    Symbol symbol = rest(name);
    if (symbol.size() == 0 && (startOfOffset(name) > 0 || Numbers.isNumber(name))) {
      throw new IllegalArgumentException(name + " has no size: give its address and a length");
    }
    return read(symbol.address(), symbol.size());
  }

  public void write(String name, byte[] bytes) {
    Symbol symbol = rest(name);
    if (symbol.size() != 0 && bytes.length > symbol.size()) {
      throw new IllegalArgumentException(
          name + " holds " + symbol.size() + " bytes, not " + bytes.length);
    }
    write(symbol.address(), bytes);
  }

  public int readValue(int address, int size) {
    return littleEndian(read(address, size), 0, size);
  }

  public void writeValue(int address, int size, int value) {
    byte[] word = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array();
    write(address, Arrays.copyOf(word, size));
  }

  public int readScalar(String name) {
    Symbol symbol = locate(name);
    return readValue(symbol.address(), scalarSize(symbol));
  }

  public void writeScalar(String name, int value) {
    Symbol symbol = locate(name);
    int bits = 8 * scalarSize(symbol);
    if (bits < 32 && value >>> bits != 0 && value >> (bits - 1) != -1) {
      throw new IllegalArgumentException(value + " does not fit the " + bits + " bits of " + name);
    }
    writeValue(symbol.address(), bits / 8, value);
  }

  /** An offset, or a label from assembly or a linker script, has no size and is a word. */
  private static int scalarSize(Symbol symbol) {
    return switch (symbol.size()) {
      case 0 -> 4;
      case 1, 2, 4 -> symbol.size();
      default ->
          throw new IllegalArgumentException(
              symbol.name() + " has " + symbol.size() + " bytes: use readBytes or writeBytes");
    };
  }

  private void requireMapped(int address, int length, boolean write) {
    long done = 0;
    while (done < length) {
      int next = address + (int) done;
      try {
        Region region = bus.decode(next);
        done += region.base() + region.size() - next;
      } catch (BusError error) {
        throw refusal(next, write, error);
      }
    }
  }

  private static int littleEndian(byte[] bytes, int from, int size) {
    int value = 0;
    for (int i = 0; i < size; i++) {
      value |= (bytes[from + i] & 0xFF) << (8 * i);
    }
    return value;
  }

  private IllegalArgumentException refusal(int address, boolean write, BusError error) {
    return new IllegalArgumentException(
        bus.describe(address, write, error).replace('\n', ' '), error);
  }
}
