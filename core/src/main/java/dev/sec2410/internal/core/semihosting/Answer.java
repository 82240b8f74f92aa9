package dev.sec2410.internal.core.semihosting;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What the host's file system made of a request.
 *
 * @param value a length or a position
 * @param cost how much of the allowance for writing it used
 * @param data the bytes read
 */
record Answer(long value, long cost, ByteBuffer data, @Nullable CallFailure failure) {
  static Answer of(long value, long cost) {
    return new Answer(value, cost, ByteBuffer.allocate(0), null);
  }

  static Answer of(byte[] data) {
    return new Answer(0, 0, ByteBuffer.wrap(data), null);
  }

  static Answer of(CallFailure failure) {
    return new Answer(0, 0, ByteBuffer.allocate(0), failure);
  }

  /** Roughly the bytes that it holds on to. */
  int size() {
    return data.capacity() + (failure == null ? 0 : String.valueOf(failure.getMessage()).length());
  }
}
