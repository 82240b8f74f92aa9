package dev.sec2410.internal.soc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.internal.core.bus.DefaultSlave;
import dev.sec2410.internal.core.bus.Region;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Keeps the keys of a secure boot out of logs and reports. Our boot ROM wipes them before the
 * firmware starts, so they can show only in what its own instructions do. It goes by the place and
 * not by the value, which would miss subkeys and parts of keys.
 */
public final class BootSecrets {
  /** What stands for a digit that is hidden. */
  public static final char MASK = '*';

  private static final Pattern WORD = Pattern.compile("0x(\\p{XDigit}{8})\\b");
  private static final String HIDDEN_WORD = "0x" + String.valueOf(MASK).repeat(8);

  // The security configuration, as docs/boot-format.md has it.
  private static final int FIRST_ROW = 0x300;
  private static final byte[] SIGNATURE = "SECB".getBytes(US_ASCII);

  private final Hardware board;
  private final Firmware firmware;

  BootSecrets(Hardware board, Firmware firmware) {
    this.board = board;
    this.firmware = firmware;
  }

  /** Whether the chip has keys for our boot ROM to read. It is too slow for a hot path. */
  public boolean exist() {
    return firmware.usesBootRom()
        && board.image(Store.OTP).filter(BootSecrets::isKeyed).isPresent();
  }

  /** Whether an instruction may handle the keys, if they exist. */
  public static boolean areHandledAt(int address) {
    return MemoryMap.ROM.contains(address);
  }

  /** Whether some bytes are the contents of this chip's OTP, with keys in them. */
  public boolean areIn(byte[] bytes) {
    return board
        .image(Store.OTP)
        .filter(otp -> Arrays.equals(otp, bytes) && isKeyed(otp))
        .isPresent();
  }

  /**
   * A message about an instruction, without the words that are no addresses of the chip's. A glitch
   * can make the boot ROM take a key for a pointer.
   */
  public String hideIn(String message, int instruction) {
    if (!areHandledAt(instruction) || !exist()) {
      return message;
    }
    return WORD.matcher(message)
        .replaceAll(
            word -> isMapped(Integer.parseUnsignedInt(word.group(1), 16)) ? "$0" : HIDDEN_WORD);
  }

  private boolean isMapped(int address) {
    Region region = board.bus().regionAt(address);
    return region != null && !(region.device() instanceof DefaultSlave);
  }

  /** In redundant mode a cell is burnt if it is so in either copy: 1 in an even row, else 0. */
  private static boolean isKeyed(byte[] otp) {
    for (int i = 0; i < SIGNATURE.length; i++) {
      int row = FIRST_ROW + 2 * i - i % 2;
      if ((i % 2 == 0 ? otp[row] | otp[row + 2] : otp[row] & otp[row + 2]) != SIGNATURE[i]) {
        return false;
      }
    }
    return true;
  }
}
