package dev.sec2410.internal.soc.boot;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The first block of the firmware region, and the cryptography that ties the payload to it. */
final class Header {
  private static final String MAGIC = "FWHEADER";
  private static final String READABLE = "READABLE";
  private static final int VERSION = 8;
  private static final int FLAGS = 12;
  private static final int NONCE = 16;
  private static final int NONCE_SIZE = 12;
  private static final int PAYLOAD_BLOCKS = 28;
  private static final int ENCRYPTED = 32;
  private static final int PAYLOAD_MAC = 32;
  private static final int KEY_CHECK = 48;
  private static final int VECTOR_TABLE = 56;
  private static final int SECTIONS = 64;
  private static final int SECURE = 1;

  private final byte[] bytes;
  private final ByteBuffer fields;

  /** That at the start of a region. */
  Header(byte[] region) {
    bytes = Block.slice(region, 0, Block.SIZE);
    fields = Block.fields(bytes);
  }

  /** Returns a whole region, which is secure if there are keys. */
  static byte[] seal(Program program, @Nullable Keys secret) {
    Header header = new Header(new byte[Block.SIZE]);
    byte[] payload = program.payload();
    header
        .fields
        .put(Block.ascii(MAGIC))
        .putInt(VERSION, Block.VERSION)
        .putInt(FLAGS, secret == null ? 0 : SECURE)
        .putInt(PAYLOAD_BLOCKS, payload.length / Block.SIZE)
        .put(KEY_CHECK, Block.ascii(READABLE))
        .putInt(VECTOR_TABLE, program.vectorTable());
    program.sections().forEach(section -> section.write(header.fields, SECTIONS));
    Keys keys = secret == null ? Keys.PUBLIC : secret;
    if (header.isSecure()) {
      header.fields.put(NONCE, keys.nonceMac(header.authenticated(), payload), 0, NONCE_SIZE);
    }
    payload = header.cryptPayload(keys, payload);
    header.fields.put(PAYLOAD_MAC, keys.payloadMac(payload));
    Header stored = header.crypt(keys);
    stored.fields.put(Block.SEAL, keys.headerMac(stored.authenticated()));
    return ByteBuffer.allocate(Block.SIZE + payload.length).put(stored.bytes).put(payload).array();
  }

  boolean hasMagic() {
    return Block.has(bytes, 0, Block.ascii(MAGIC));
  }

  long version() {
    return Block.unsigned(fields, VERSION);
  }

  boolean isSecure() {
    return (fields.getInt(FLAGS) & SECURE) != 0;
  }

  long payloadBlocks() {
    return Block.unsigned(fields, PAYLOAD_BLOCKS);
  }

  boolean matchesItsMac(Keys keys) {
    return Block.has(bytes, Block.SEAL, keys.headerMac(authenticated()));
  }

  private byte[] authenticated() {
    return Block.slice(bytes, 0, Block.SEAL);
  }

  /** Returns it encrypted or decrypted, if it is secure. */
  Header crypt(Keys keys) {
    Header result = new Header(bytes);
    byte[] part = Block.slice(bytes, ENCRYPTED, Block.SEAL - ENCRYPTED);
    result.fields.put(ENCRYPTED, cryptAt(keys, ENCRYPTED, part));
    return result;
  }

  /** Likewise for the payload. */
  byte[] cryptPayload(Keys keys, byte[] payload) {
    return cryptAt(keys, Block.SIZE, payload);
  }

  private byte[] cryptAt(Keys keys, int offset, byte[] part) {
    return isSecure() ? keys.crypt(Block.slice(bytes, NONCE, NONCE_SIZE), offset, part) : part;
  }

  /** Whether it is in the clear, as the methods below need it. */
  boolean isReadable() {
    return Block.has(bytes, KEY_CHECK, Block.ascii(READABLE));
  }

  boolean matchesPayload(Keys keys, byte[] stored) {
    return Block.has(bytes, PAYLOAD_MAC, keys.payloadMac(stored));
  }

  Program program(byte[] payload) {
    List<Section> sections =
        IntStream.range(0, Section.MOST)
            .boxed()
            .flatMap(index -> Section.read(fields, SECTIONS, index).stream())
            .toList();
    return new Program(sections, fields.getInt(VECTOR_TABLE), payload);
  }
}
