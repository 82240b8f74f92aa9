package dev.sec2410.system;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.function.Consumer;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Makes boot images from docs/boot-format.md alone, with any field changed and the MACs still
 * right. Its firmware exits with a status, and has 700 bytes of data that span two blocks.
 */
final class Forge {
  static final byte[] AES_KEY = HexFormat.of().parseHex("00112233445566778899aabbccddeeff");
  static final byte[] MAC_KEY = HexFormat.of().parseHex("f0e1d2c3b4a5968778695a4b3c2d1e0f");
  static final int CODE = 0x2_0000;
  static final int DATA = 0x6_0000;
  static final int DATA_BYTES = 700;

  /** The offsets of the two sections' entries in the header. */
  static final int CODE_ENTRY = 64;

  static final int DATA_ENTRY = 80;

  private static final byte[] PUBLIC_KEY = "SEC2410 BOOT MLD".getBytes(US_ASCII);

  final ByteBuffer descriptor = block(1);
  final ByteBuffer header = block(1);
  final ByteBuffer payload;
  private byte[] aesKey = {};
  private byte[] macKey = PUBLIC_KEY;

  Forge(int status) {
    this(status, 2);
  }

  Forge(int status, int blocks) {
    payload = block(blocks);
    new Random(status).nextBytes(payload.array());
    // movs r0, #SYS_EXIT_EXTENDED; adr r1, reason; bkpt 0xAB; b .
    payload.putInt(0x6_8000).putInt(CODE + 9).putLong(0xE7FE_BEAB_A101_2020L);
    payload.putInt(0x2_0026).putInt(status);
    descriptor.put(PUBLIC_KEY).putInt(1).putInt(32, 0x1_0001).putInt(36, 1).putInt(40, blocks + 1);
    header.put("FWHEADER".getBytes(US_ASCII)).putInt(1).putInt(28, blocks);
    header.put(48, "READABLE".getBytes(US_ASCII)).putInt(56, CODE);
    header.position(CODE_ENTRY).putInt(3).putInt(0).putInt(CODE).putInt(24);
    header.putInt(100 << 16 | 3).putInt(0).putInt(DATA).putInt(DATA_BYTES);
  }

  private static ByteBuffer block(int count) {
    return ByteBuffer.allocate(512 * count).order(ByteOrder.LITTLE_ENDIAN);
  }

  Forge secure() {
    return secure(AES_KEY, MAC_KEY);
  }

  Forge secure(byte[] aes, byte[] mac) {
    aesKey = aes;
    macKey = mac;
    header.putInt(12, 1).put(16, "twelve bytes".getBytes(US_ASCII));
    return this;
  }

  /** Its code runs from the flash. */
  Forge inPlace() {
    header.putInt(56, 0x6000_0400).putInt(CODE_ENTRY, 1).putInt(CODE_ENTRY + 8, 0x6000_0400);
    payload.putInt(4, 0x6000_0409);
    return this;
  }

  /** Chooses the descriptor's last bytes so that its signature is a word, four times. */
  Forge signedWith(int word) {
    byte[] wanted = block(1).putInt(word).putInt(word).putInt(word).putInt(word).array();
    byte[] chain = cbcMac(PUBLIC_KEY, Arrays.copyOf(descriptor.array(), 480));
    descriptor.put(
        480, aes(Cipher.DECRYPT_MODE, "CBC", PUBLIC_KEY, chain, Arrays.copyOf(wanted, 16)));
    return this;
  }

  Forge with(Consumer<Forge> change) {
    change.accept(this);
    return this;
  }

  byte[] data() {
    return Arrays.copyOfRange(payload.array(), 100, 100 + DATA_BYTES);
  }

  byte[] bytes() {
    byte[] body = encrypt(payload.array(), 512);
    header.put(32, cmac(body, 'P'));
    byte[] head = Arrays.copyOf(header.array(), 496);
    System.arraycopy(encrypt(Arrays.copyOfRange(head, 32, 496), 32), 0, head, 32, 464);
    byte[] first = Arrays.copyOf(descriptor.array(), 496);
    int start = 512 * Math.max(1, descriptor.getInt(36) % 64);
    ByteBuffer file = ByteBuffer.allocate(start + 512 + body.length);
    file.put(first).put(cbcMac(PUBLIC_KEY, first));
    return file.position(start).put(head).put(cmac(head, 'H')).put(body).array();
  }

  static byte[] otp() {
    return otp(AES_KEY, MAC_KEY, configuration -> {});
  }

  static byte[] otp(byte[] aes, byte[] mac, Consumer<ByteBuffer> change) {
    ByteBuffer configuration = ByteBuffer.allocate(72).put("SECB\1\1".getBytes(US_ASCII));
    change.accept(
        configuration.put((byte) aes.length).put((byte) mac.length).put(aes).put(40, mac));
    byte[] otp = new byte[1040];
    for (int row = 0; row < otp.length; row++) {
      int index = (row - 0x300) / 4 * 2 + row % 2;
      otp[row] = row >= 0x300 && index < 72 ? configuration.get(index) : (byte) -(row % 2);
    }
    return otp;
  }

  private byte[] encrypt(byte[] bytes, int offset) {
    byte[] counter =
        ByteBuffer.allocate(16).put(header.array(), 16, 12).putInt(offset / 16).array();
    return aesKey.length == 0 ? bytes : aes(Cipher.ENCRYPT_MODE, "CTR", aesKey, counter, bytes);
  }

  /** RFC 4493, for whole blocks and one byte more. */
  private byte[] cmac(byte[] blocks, char letter) {
    BigInteger subkey = new BigInteger(1, cbcMac(macKey, new byte[16]));
    for (int round = 0; round < 2; round++) {
      subkey = subkey.shiftLeft(1).xor(BigInteger.valueOf(subkey.testBit(127) ? 0x87 : 0));
    }
    byte[] last =
        subkey.xor(BigInteger.valueOf(letter << 8 | 0x80).shiftLeft(112)).setBit(130).toByteArray();
    return cbcMac(
        macKey, ByteBuffer.allocate(blocks.length + 16).put(blocks).put(last, 1, 16).array());
  }

  private static byte[] cbcMac(byte[] key, byte[] blocks) {
    byte[] all = aes(Cipher.ENCRYPT_MODE, "CBC", key, new byte[16], blocks);
    return Arrays.copyOfRange(all, all.length - 16, all.length);
  }

  private static byte[] aes(int direction, String mode, byte[] key, byte[] iv, byte[] bytes) {
    try {
      Cipher cipher = Cipher.getInstance("AES/" + mode + "/NoPadding");
      cipher.init(direction, new SecretKeySpec(key, "AES"), new IvParameterSpec(iv));
      return cipher.doFinal(bytes);
    } catch (GeneralSecurityException error) {
      throw new IllegalStateException(error);
    }
  }
}
