package dev.sec2410.internal.soc.boot;

import dev.sec2410.internal.core.diagnostic.Words;
import java.nio.ByteBuffer;

/** An image's two keys, and what is done with them. No message may show one. */
public final class Keys {
  /** Those of a non-secure image, which is not encrypted. */
  static final Keys PUBLIC = new Keys(Descriptor.stringId(), Descriptor.stringId());

  static final String SIZES = "16, 24 or 32";

  final byte[] aes;
  final byte[] mac;

  public Keys(byte[] aes, byte[] mac) {
    this.aes = checked(aes, "AES");
    this.mac = checked(mac, "MAC");
  }

  private static byte[] checked(byte[] key, String name) {
    if (!isSize(key.length)) {
      throw new IllegalArgumentException(
          "the " + name + " key has " + Words.amount(key.length, "byte") + ", and not " + SIZES);
    }
    return key.clone();
  }

  static boolean isSize(int bytes) {
    return bytes == 16 || bytes == 24 || bytes == 32;
  }

  /** Encrypts or decrypts the bytes that lie at this offset of the region. */
  byte[] crypt(byte[] nonce, int offset, byte[] bytes) {
    byte[] counter = ByteBuffer.allocate(Aes.BLOCK).put(nonce).putInt(offset / Aes.BLOCK).array();
    return Aes.ctr(aes, counter, bytes);
  }

  byte[] headerMac(byte[] header) {
    return macOf(header, new byte[0], 'H');
  }

  byte[] payloadMac(byte[] payload) {
    return macOf(new byte[0], payload, 'P');
  }

  byte[] nonceMac(byte[] header, byte[] payload) {
    return macOf(header, payload, 'N');
  }

  private byte[] macOf(byte[] header, byte[] payload, char letter) {
    ByteBuffer message = ByteBuffer.allocate(header.length + payload.length + 1);
    return Aes.cmac(mac, message.put(header).put(payload).put((byte) letter).array());
  }

  @Override
  public String toString() {
    return "a " + 8 * aes.length + "-bit AES key and a " + 8 * mac.length + "-bit MAC key";
  }
}
