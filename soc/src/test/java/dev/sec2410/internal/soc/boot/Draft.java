package dev.sec2410.internal.soc.boot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sec2410.BootKeys;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * An image by the literal offsets of docs/boot-format.md, with its region in block 1. Of the
 * product it uses only CMAC, which has vectors of its own.
 */
final class Draft {
  static final byte[] AES = HexFormat.of().parseHex("2b7e151628aed2a6abf7158809cf4f3c");
  static final byte[] MAC =
      HexFormat.of().parseHex("8e73b0f7da0e6452c810f32b809079e562f8ead2522c6b7b");
  static final BootKeys KEYS = BootKeys.of(AES, MAC);
  static final int IN_PLACE = 1;
  static final int COPIED = 3;
  private static final byte[] ID = "SEC2410 BOOT MLD".getBytes(US_ASCII);

  private final ByteBuffer image;

  Draft(int payloadBlocks, int vectorTable) {
    image = ByteBuffer.allocate(1024 + 512 * payloadBlocks).order(ByteOrder.LITTLE_ENDIAN);
    put(0, ID).word(16, 1).word(32, 0x0001_0001).word(36, 1).word(40, payloadBlocks + 1);
    put(512, "FWHEADER".getBytes(US_ASCII)).word(520, 1).word(540, payloadBlocks);
    put(560, "READABLE".getBytes(US_ASCII)).word(568, vectorTable);
  }

  /** 2 KiB, with 600 bytes for code RAM and 40 for data RAM. */
  static Draft small() {
    return new Draft(2, 0x20000)
        .section(0, COPIED, 0, 0x20000, 600)
        .section(1, COPIED, 600, 0x60100, 40)
        .put(1024, code(600, 0x20101))
        .put(1624, data(40));
  }

  static byte[] data(int size) {
    byte[] bytes = new byte[size];
    for (int i = 0; i < size; i++) {
      bytes[i] = (byte) (7 * i + 1);
    }
    return bytes;
  }

  static byte[] code(int size, int reset) {
    return ByteBuffer.wrap(data(size))
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(0x61000)
        .putInt(reset)
        .array();
  }

  Draft word(int offset, int value) {
    image.putInt(offset, value);
    return this;
  }

  Draft put(int offset, byte[] bytes) {
    image.put(offset, bytes);
    return this;
  }

  Draft section(int index, int flags, int place, int address, int size) {
    int at = 576 + 16 * index;
    word(at, flags | (place % 512) << 16).word(at + 4, place / 512);
    return word(at + 8, address).word(at + 12, size);
  }

  byte[] nonSecure() {
    byte[] bytes = image.array().clone();
    System.arraycopy(mac(ID, 'P', payload(bytes)), 0, bytes, 544, 16);
    System.arraycopy(mac(ID, 'H', header(bytes)), 0, bytes, 1008, 16);
    return sign(bytes);
  }

  byte[] secure() {
    byte[] bytes = image.array().clone();
    bytes[524] |= 1;
    System.arraycopy(mac(MAC, 'N', header(bytes), payload(bytes)), 0, bytes, 528, 12);
    encrypt(bytes, 1024, bytes.length);
    System.arraycopy(mac(MAC, 'P', payload(bytes)), 0, bytes, 544, 16);
    encrypt(bytes, 544, 1008);
    System.arraycopy(mac(MAC, 'H', header(bytes)), 0, bytes, 1008, 16);
    return sign(bytes);
  }

  /** Renews the descriptor's signature. */
  static byte[] sign(byte[] bytes) {
    byte[] chain = new byte[16];
    for (int at = 0; at < 496; at += 16) {
      xor(chain, 0, Arrays.copyOfRange(bytes, at, at + 16));
      chain = aes(ID, chain);
    }
    System.arraycopy(chain, 0, bytes, 496, 16);
    return bytes;
  }

  private static byte[] header(byte[] bytes) {
    return Arrays.copyOfRange(bytes, 512, 1008);
  }

  private static byte[] payload(byte[] bytes) {
    return Arrays.copyOfRange(bytes, 1024, bytes.length);
  }

  private static byte[] mac(byte[] key, char letter, byte[]... parts) {
    ByteBuffer message =
        ByteBuffer.allocate(Arrays.stream(parts).mapToInt(p -> p.length).sum() + 1);
    Arrays.stream(parts).forEach(message::put);
    return Aes.cmac(key, message.put((byte) letter).array());
  }

  private static void encrypt(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at += 16) {
      byte[] counter = ByteBuffer.allocate(16).put(bytes, 528, 12).putInt((at - 512) / 16).array();
      xor(bytes, at, aes(AES, counter));
    }
  }

  private static void xor(byte[] bytes, int at, byte[] block) {
    for (int i = 0; i < 16; i++) {
      bytes[at + i] ^= block[i];
    }
  }

  /** The bare block cipher, so that the modes are this class's own. */
  @SuppressWarnings("InsecureCryptoUsage")
  private static byte[] aes(byte[] key, byte[] block) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"));
      return cipher.doFinal(block);
    } catch (GeneralSecurityException error) {
      throw new IllegalStateException(error);
    }
  }
}
