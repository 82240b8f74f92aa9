package dev.sec2410;

import dev.sec2410.internal.smartcard.host.Answer;
import dev.sec2410.internal.smartcard.iso.Bytes;
import dev.sec2410.internal.smartcard.iso.Hex;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A card's response to {@link ReaderHost#transmit}. In raw mode only its {@link #bytes} mean much.
 */
public final class ReaderResponse {
  private final byte[] bytes;
  private final Optional<Boolean> statusFollowedHeader;

  ReaderResponse(Answer answer) {
    bytes = answer.bytes();
    statusFollowedHeader = answer.statusFollowedHeader();
  }

  /** Returns all of it: the data, SW1 and SW2. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns what comes before SW1. */
  public byte[] data() {
    return Arrays.copyOf(bytes, statusOffset());
  }

  /** Returns SW1 and SW2, such as 0x9000. */
  public int status() {
    return Bytes.pairAt(bytes, statusOffset());
  }

  private int statusOffset() {
    if (bytes.length < 2) {
      throw new IllegalStateException("the raw response '" + this + "' has no SW1 and SW2");
    }
    return bytes.length - 2;
  }

  /**
   * Returns whether a card in T=0 gave its status straight after the header, so that no data moved
   * either way. It is false in T=1. CCID does not carry this for a command with data, and it is
   * then empty unless the firmware has the escape that docs/reader.md names.
   */
  public Optional<Boolean> statusFollowedHeader() {
    return statusFollowedHeader;
  }

  /** Two responses are equal if their bytes are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ReaderResponse response && Arrays.equals(bytes, response.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Returns its bytes as text, such as {@code 48 69 90 00}. */
  @Override
  public String toString() {
    return Hex.format(bytes);
  }
}
