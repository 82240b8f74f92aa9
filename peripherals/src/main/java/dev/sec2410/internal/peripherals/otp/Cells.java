package dev.sec2410.internal.peripherals.otp;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import java.util.Locale;

/**
 * The antifuses, in rows of eight: the array and then the boot rows. A burnt cell reads 1 in an
 * even row and 0 in an odd one (15.2.2). A mode is a value of CMD.MODES.
 */
final class Cells implements Stateful {
  static final int BOOT = 1024;
  static final int BOOT_ROWS = 16;
  static final int ROWS = BOOT + BOOT_ROWS;

  static final int SINGLE_ENDED = 0;
  static final int DIFFERENTIAL = 1;
  static final int REDUNDANT = 2;

  final CellFaults faults = new CellFaults();
  private byte[] image = padded(new byte[0]);

  /** What an untouched row reads. */
  static int blank(int row) {
    return row % 2 == 0 ? 0x00 : 0xFF;
  }

  /** The cells that must be burnt for a row to read a value. */
  static int needed(int row, int value) {
    return value ^ blank(row);
  }

  /** Another row of the same byte: the differential one, the redundant one, or that of both. */
  static int partner(int row, int mode) {
    int twin = (mode & REDUNDANT) == 0 ? row : row ^ 2;
    return (mode & DIFFERENTIAL) == 0 ? twin : (twin + 1) % BOOT;
  }

  static String describe(int row) {
    return row >= BOOT
        ? "OTP boot row " + (row - BOOT)
        : String.format(Locale.ROOT, "OTP byte 0x%03X", row);
  }

  /** Reads each row of a mode once. Byte n has the burnt cells of {@code partner(row, n)}. */
  int sense(int row, int mode) {
    int copies = 0;
    for (int copy = 0; copy <= mode; copy++) {
      if ((copy & ~mode) == 0) {
        int partner = partner(row, copy);
        copies |= faults.sense(partner, burnt(partner)) << (Byte.SIZE * copy);
      }
    }
    return copies;
  }

  int read(int row, int mode) {
    return valueOf(row, sense(row, mode));
  }

  /** Of a differential pair, the addressed row gives each bit: see {@link #undecided}. */
  static int valueOf(int row, int copies) {
    return (merged(copies) & 0xFF) ^ blank(row);
  }

  /** The bits of a differential pair of which neither side is burnt, or both. */
  static int undecided(int mode, int copies) {
    int pair = merged(copies);
    return (mode & DIFFERENTIAL) == 0 ? 0 : ~(pair ^ (pair >>> Byte.SIZE)) & 0xFF;
  }

  /** A cell counts as burnt if it is so in either redundant copy. */
  private static int merged(int copies) {
    return copies | (copies >>> (Byte.SIZE * REDUNDANT));
  }

  private int burnt(int row) {
    return (image[row] & 0xFF) ^ blank(row);
  }

  void burn(int row, int bit) {
    int cell = 1 << bit;
    if ((burnt(row) & cell) == 0 && !faults.resists(row, cell)) {
      image[row] = (byte) (image[row] ^ cell);
    }
  }

  byte[] image() {
    return image.clone();
  }

  /** Takes over an array that {@link #padded} made. */
  void load(byte[] whole) {
    image = whole;
  }

  static byte[] padded(byte[] start) {
    if (start.length > ROWS) {
      throw new IllegalArgumentException(
          "an OTP image has at most 1,040 bytes (1,024 and 16 boot rows), but this one has "
              + Words.count(start.length));
    }
    byte[] whole = new byte[ROWS];
    for (int row = 0; row < ROWS; row++) {
      whole[row] = row < start.length ? start[row] : (byte) blank(row);
    }
    return whole;
  }

  @Override
  public void exchange(State state) {
    byte[] saved = state.field("image", image);
    state.require(saved.length == image.length, "image");
    image = saved;
  }
}
