package dev.sec2410.internal.soc.boot;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The JDK's AES in the modes that images use, and CMAC, which the JDK lacks. */
final class Aes {
  static final int BLOCK = 16;
  private static final int RB = 0x87;

  private Aes() {}

  /** Encrypts or decrypts, from this counter block on. */
  static byte[] ctr(byte[] key, byte[] counter, byte[] bytes) {
    return encrypt("AES/CTR/NoPadding", key, counter, bytes);
  }

  /** The last block of CBC with an IV of zeros. */
  static byte[] cbcMac(byte[] key, byte[] blocks) {
    byte[] chain = encrypt("AES/CBC/NoPadding", key, new byte[BLOCK], blocks);
    return Arrays.copyOfRange(chain, chain.length - BLOCK, chain.length);
  }

  /** RFC 4493, section 2.4. */
  static byte[] cmac(byte[] key, byte[] message) {
    int last = Math.max(message.length - 1, 0) / BLOCK * BLOCK;
    byte[] padded = Arrays.copyOf(message, last + BLOCK);
    byte[] subkey = doubled(cbcMac(key, new byte[BLOCK]));
    if (message.length < padded.length) {
      padded[message.length] = (byte) 0x80;
      subkey = doubled(subkey);
    }
    for (int i = 0; i < BLOCK; i++) {
      padded[last + i] ^= subkey[i];
    }
    return cbcMac(key, padded);
  }

  private static byte[] doubled(byte[] block) {
    byte[] result = new byte[BLOCK];
    for (int i = 0; i < BLOCK - 1; i++) {
      result[i] = (byte) (block[i] << 1 | (block[i + 1] & 0xFF) >> 7);
    }
    result[BLOCK - 1] = (byte) (block[BLOCK - 1] << 1 ^ (block[0] < 0 ? RB : 0));
    return result;
  }

  private static byte[] encrypt(String mode, byte[] key, byte[] start, byte[] bytes) {
    try {
      Cipher cipher = Cipher.getInstance(mode);
      cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(start));
      return cipher.doFinal(bytes);
    } catch (GeneralSecurityException error) {
      throw new IllegalStateException("this JDK cannot do " + mode, error);
    }
  }
}
