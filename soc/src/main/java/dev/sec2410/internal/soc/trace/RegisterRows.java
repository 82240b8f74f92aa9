package dev.sec2410.internal.soc.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.register.Access;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.soc.BootSecrets;
import dev.sec2410.internal.soc.Narrator;
import dev.sec2410.internal.soc.TextOutput;
import java.util.List;
import java.util.Objects;

/** The text of a {@link RegisterLog}. */
final class RegisterRows {
  private static final int CACHED_PLACES = 1 << 12;
  private static final int NAME_WIDTH = 26;
  private static final int VALUE_WIDTH = 11;
  private static final int OFFSET_DIGITS = 3;

  private final TextOutput out;
  private final Narrator narrator;
  private final int[] cachedAddresses = new int[CACHED_PLACES];
  private final byte[][] cachedPlaces = new byte[CACHED_PLACES][];

  RegisterRows(TextOutput out, Narrator narrator) {
    this.out = out;
    this.narrator = narrator;
    out.put("#      cycle  access register                   value       place and fields\n");
  }

  /** Writes a row for each wanted register that answered, or one for the offset if none did. */
  void write(RegisterAccess access) {
    TracedBlock block = Objects.requireNonNull(access.block);
    if (access.answered == 0) {
      begin(access.firstTick, access.write);
      out.put(block.region.name()).put("+0x").hex(access.offset, OFFSET_DIGITS);
      pad(block.region.name().length() + "+0x".length() + OFFSET_DIGITS, NAME_WIDTH);
      value(access.word >>> shift(access.offset), -1, access.size, access.isSecret);
      out.put(placeOf(access.pc)).put("  (no register answers)");
      end(access, access.offset, access.size);
    }
    List<TracedBlock.Entry> word = block.wordAt(access.offset);
    for (int n = 0; n < word.size(); n++) {
      if ((access.answered >> n & 1) != 0 && word.get(n).isWanted()) {
        write(access, word.get(n));
      }
    }
  }

  private void write(RegisterAccess access, TracedBlock.Entry entry) {
    Register register = entry.register();
    int value = access.word >>> shift(register.offset());
    int lanes = RegisterWindow.lanes(access.offset, access.size) >>> shift(register.offset());
    begin(access.firstTick, access.write);
    out.put(entry.name());
    pad(entry.name().length(), NAME_WIDTH);
    value(value, lanes, register.size(), access.isSecret);
    out.put(placeOf(access.pc));
    String gap = "  ";
    Access ignored = access.write ? Access.READ_ONLY : Access.WRITE_ONLY;
    for (int n = 0; n < entry.fields().size() && !access.isSecret; n++) {
      Field field = entry.fields().get(n);
      if ((field.mask() & ~lanes) == 0 && field.access() != ignored) {
        out.put(gap).put(field.name()).put('=');
        number(field.from(value));
        gap = " ";
      }
    }
    end(access, register.offset(), register.size());
  }

  /** Writes a transfer that met a bus error. A read has no value. */
  void refusal(
      long tick, String target, boolean write, int size, int value, boolean secret, int pc) {
    begin(tick, write);
    out.put(target);
    pad(target.length(), NAME_WIDTH);
    value(value, write ? -1 : 0, size, secret);
    out.put(placeOf(pc)).put("  (bus error)\n");
  }

  private void begin(long tick, boolean write) {
    out.decimal(tick, 12).put(write ? "  write  " : "  read   ");
  }

  /** A byte that the transfer does not cover is two dots. */
  private void value(int value, int lanes, int bytes, boolean secret) {
    out.put("0x");
    for (int shift = Byte.SIZE * (bytes - 1); shift >= 0; shift -= Byte.SIZE) {
      if ((lanes >>> shift & 1) == 0) {
        out.put("..");
      } else if (secret) {
        out.put(BootSecrets.MASK).put(BootSecrets.MASK);
      } else {
        out.hex(value >>> shift, 2);
      }
    }
    pad(2 + 2 * bytes, VALUE_WIDTH);
  }

  private void number(int value) {
    if (value >= 0 && value < 10) {
      out.decimal(value, 0);
    } else {
      out.put("0x").hex(value, (Integer.SIZE - Integer.numberOfLeadingZeros(value) + 3) / 4);
    }
  }

  private void end(RegisterAccess access, int offset, int bytes) {
    int bit = access.aliasedBit - shift(offset);
    if (bit >= 0 && bit < Byte.SIZE * bytes) {
      out.put("  (bit ").decimal(bit, 0).put(" by its alias)");
    }
    if (access.times > 1) {
      out.put("  (").decimal(access.times, 0).put(" times, until ");
      out.decimal(access.lastTick, 0).put(')');
    }
    out.put('\n');
  }

  private void pad(int written, int width) {
    for (int n = Math.min(written, width); n <= width; n++) {
      out.put(' ');
    }
  }

  private static int shift(int offset) {
    return Byte.SIZE * (offset % 4);
  }

  private byte[] placeOf(int pc) {
    int slot = (pc >>> 1) & (CACHED_PLACES - 1);
    if (cachedPlaces[slot] == null || cachedAddresses[slot] != pc) {
      String label = narrator.label(pc);
      String source = narrator.source(pc).map(line -> " (" + line + ")").orElse("");
      cachedAddresses[slot] = pc;
      cachedPlaces[slot] = ((label.isEmpty() ? Words.hex(pc) : label) + source).getBytes(UTF_8);
    }
    return cachedPlaces[slot];
  }
}
