package dev.sec2410.internal.smartcard.application;

import dev.sec2410.internal.smartcard.iso.ApduShape;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.Optional;

/** A command APDU in which x or ? stands for any digit, and a final * for any further bytes. */
public final class CommandPattern {
  private static final String WILDCARDS = "xX?";
  private static final int P3 = ApduShape.HEADER;

  private final String text;
  private final byte[] bytes;
  private final byte[] mask;
  private final boolean open;

  /** Nothing if it is open, or has lengths that are wildcards or wrong. */
  private final Optional<ApduShape> shape;

  /** Reads one, or throws an {@link IllegalArgumentException} that says why not. */
  public CommandPattern(String text) {
    this.text = text;
    String fixed = text.strip();
    open = fixed.endsWith("*");
    fixed = open ? fixed.substring(0, fixed.length() - 1) : fixed;
    if (fixed.contains("*")) {
      throw new IllegalArgumentException("* can only end a command; xx stands for one byte");
    }
    String digits = Hex.digits(fixed, WILDCARDS);
    bytes = Hex.parse(digits.replaceAll("[" + WILDCARDS + "]", "0"));
    mask = Hex.parse(digits.replaceAll("\\p{XDigit}", "F").replaceAll("[^F]", "0"));
    shape = open ? Optional.empty() : ApduShape.of(bytes);
    if (!open && bytes.length < ApduShape.HEADER) {
      throw new IllegalArgumentException("a command has at least 4 bytes, or ends in *");
    }
  }

  boolean isOpen() {
    return open;
  }

  boolean matchesExactly(byte[] command) {
    return (open ? command.length >= bytes.length : command.length == bytes.length)
        && agrees(0, command, 0, bytes.length);
  }

  /**
   * Whether a command differs at most in Le, and in the form of its lengths, as T=0 changes them.
   */
  boolean matches(byte[] command) {
    if (matchesExactly(command)) {
      return true;
    }
    Optional<ApduShape> sent = ApduShape.of(command);
    return shape.isPresent()
        && sent.isPresent()
        && shape.get().nc() == sent.get().nc()
        && agrees(0, command, 0, ApduShape.HEADER)
        && agrees(shape.get().dataOffset(), command, sent.get().dataOffset(), sent.get().nc());
  }

  /**
   * For a T=0 header that it spells out, P3 included, whether the command has data.
   *
   * @param usual the answer where the pattern leaves it open
   */
  Optional<Boolean> takesData(byte[] header, boolean usual) {
    if (shape.isPresent()) {
      int nc = shape.get().nc();
      boolean fits =
          nc == 0 ? matchesExactly(header) : agrees(0, header, 0, P3) && nc == Bytes.at(header, P3);
      return fits ? Optional.of(nc != 0) : Optional.empty();
    }
    return agrees(0, header, 0, Math.min(bytes.length, header.length))
        ? Optional.of(bytes.length > header.length || usual)
        : Optional.empty();
  }

  /** As it was written. */
  @Override
  public String toString() {
    return text;
  }

  private boolean agrees(int from, byte[] command, int commandFrom, int length) {
    for (int i = 0; i < length; i++) {
      if ((command[commandFrom + i] & mask[from + i]) != bytes[from + i]) {
        return false;
      }
    }
    return true;
  }
}
