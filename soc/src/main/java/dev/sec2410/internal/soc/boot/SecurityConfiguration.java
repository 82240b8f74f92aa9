package dev.sec2410.internal.soc.boot;

import dev.sec2410.internal.core.image.Allowance;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.core.image.Placement;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.peripherals.otp.Otp;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** The keys in an OTP image (docs/blocks/otp.md), where each byte has two rows. */
public final class SecurityConfiguration {
  private static final String SIGNATURE = "SECB";
  private static final int FLAGS = 4;
  private static final int VERSION = 5;
  private static final int AES_SIZE = 6;
  private static final int MAC_SIZE = 7;
  private static final int AES_KEY = 8;
  private static final int MAC_KEY = 40;
  private static final int SIZE = 72;
  private static final byte SECURE_MODE = 1;

  private static final int FIRST_ROW = 0x300;
  private static final int COPY = 2;
  private static final int BOOT_ROW = 1024;
  private static final byte LOCK = (byte) 0x80;

  private SecurityConfiguration() {}

  /** A whole OTP image, in secure mode. */
  public static byte[] write(Keys keys, boolean locked) {
    ByteBuffer fields =
        ByteBuffer.allocate(SIZE)
            .put(Block.ascii(SIGNATURE))
            .put(FLAGS, SECURE_MODE)
            .put(VERSION, (byte) Block.VERSION)
            .put(AES_SIZE, (byte) keys.aes.length)
            .put(MAC_SIZE, (byte) keys.mac.length)
            .put(AES_KEY, keys.aes)
            .put(MAC_KEY, keys.mac);
    byte[] otp = blank();
    for (int i = 0; i < SIZE; i++) {
      otp[row(i)] = fields.get(i);
      otp[row(i) + COPY] = fields.get(i);
    }
    if (locked) {
      otp[BOOT_ROW] = LOCK;
      otp[BOOT_ROW + COPY] = LOCK;
    }
    return otp;
  }

  /** Reads what {@code --otp} takes, which must select secure mode. */
  public static Keys read(Path file) {
    byte[] otp = rowsOf(file);
    byte[] fields = new byte[SIZE];
    for (int i = 0; i < SIZE; i++) {
      // A cell counts as burnt if it is so in either copy, and a burnt one is 0 in an odd row.
      int first = otp[row(i)];
      int second = otp[row(i) + COPY];
      fields[i] = (byte) (i % 2 == 0 ? first | second : first & second);
    }
    if (!Block.has(fields, 0, Block.ascii(SIGNATURE))) {
      throw new ImageException(
          file
              + ": it has no security configuration at row 0x300, and so no keys;"
              + " 'sec2410 image pack --otp-out' writes one");
    }
    if ((fields[FLAGS] & SECURE_MODE) == 0) {
      throw new ImageException(
          file + ": its secure mode is off, so a chip with it uses none of its keys");
    }
    if (fields[VERSION] != Block.VERSION) {
      throw new ImageException(file + ": its security configuration is not of version 1");
    }
    if (!Keys.isSize(fields[AES_SIZE]) || !Keys.isSize(fields[MAC_SIZE])) {
      throw new ImageException(
          file + ": its security configuration has a key size that is not " + Keys.SIZES);
    }
    return new Keys(
        Block.slice(fields, AES_KEY, fields[AES_SIZE]),
        Block.slice(fields, MAC_KEY, fields[MAC_SIZE]));
  }

  private static byte[] rowsOf(Path file) {
    Image image = Images.readOrRaw(file, 0, new Allowance(), Otp.IMAGE_SIZE);
    Placement.check(List.of(image), List.of(new Area("OTP", 0, Otp.IMAGE_SIZE)));
    byte[] otp = blank();
    for (Segment segment : image.segments()) {
      System.arraycopy(segment.bytes(), 0, otp, segment.address(), segment.bytes().length);
    }
    return otp;
  }

  private static int row(int index) {
    return FIRST_ROW + 2 * index - index % 2;
  }

  private static byte[] blank() {
    byte[] otp = new byte[Otp.IMAGE_SIZE];
    for (int row = 1; row < otp.length; row += 2) {
      otp[row] = (byte) 0xFF;
    }
    return otp;
  }
}
