package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.count;
import static dev.sec2410.internal.core.diagnostic.Words.hex;

import dev.sec2410.internal.core.image.Allowance.Limit;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects one file's bytes in any order, and joins them into sorted segments. */
final class Pieces {
  static final long ADDRESS_SPACE = 1L << 32;

  /** A whole flash in records of 8 bytes needs 524,288. */
  private static final int MOST_PIECES = 600_000;

  @SuppressWarnings("ArrayRecordComponent") // A buffer for each would double the heap.
  private record Piece(int place, int address, byte[] bytes) {
    long start() {
      return Integer.toUnsignedLong(address);
    }

    long end() {
      return start() + bytes.length;
    }
  }

  private final String file;
  private final String placeName;
  private final boolean mayRepeat;
  private final Allowance allowance;
  private final List<Piece> pieces = new ArrayList<>();

  private Pieces(String file, String placeName, boolean mayRepeat, Allowance allowance) {
    this.file = file;
    this.placeName = placeName;
    this.mayRepeat = mayRepeat;
    this.allowance = allowance;
  }

  /** For text records, which may give an address twice if they agree. */
  static Pieces ofLines(String file, Allowance allowance) {
    return new Pieces(file, "line", true, allowance);
  }

  /** For ELF segments, which may not overlap. */
  static Pieces ofSegments(String file, Allowance allowance) {
    return new Pieces(file, "segment", false, allowance);
  }

  static String wrapProblem(long start, int length) {
    return "the data at "
        + hex((int) start)
        + " ("
        + Phrases.bytes(length)
        + ") runs past the end of the 4 GiB address space";
  }

  /** Adds the buffer's remaining bytes, which the line or segment {@code place} gave. */
  void add(int place, long start, ByteBuffer bytes) {
    int length = bytes.remaining();
    if (start + length > ADDRESS_SPACE) {
      throw error(place, wrapProblem(start, length));
    } else if (length == 0) {
      return;
    } else if (pieces.size() == MOST_PIECES) {
      throw error(place, "more than the limit of " + count(MOST_PIECES) + " pieces of data");
    }
    allowance.spend(
        Limit.LOADED_BYTES, length, file, () -> placeName + " " + place + ": it loads too much");
    byte[] copy = new byte[length];
    bytes.get(bytes.position(), copy);
    pieces.add(new Piece(place, (int) start, copy));
  }

  List<Segment> join() {
    if (pieces.isEmpty()) {
      throw new ImageException(file, "has nothing to load: no " + placeName + " holds any data");
    }
    pieces.sort(Comparator.comparingLong(Piece::start));
    List<Segment> segments = new ArrayList<>();
    int first = 0;
    while (first < pieces.size()) {
      long end = pieces.get(first).end();
      int next = first + 1;
      while (next < pieces.size() && pieces.get(next).start() <= end) {
        end = Math.max(end, pieces.get(next++).end());
      }
      allowance.spend(Limit.RANGES, 1, file, () -> "loads too many separate ranges of addresses");
      segments.add(join(pieces.subList(first, next), end));
      first = next;
    }
    return segments;
  }

  private Segment join(List<Piece> run, long end) {
    Piece furthest = run.get(0);
    long start = furthest.start();
    byte[] bytes = new byte[(int) (end - start)];
    System.arraycopy(furthest.bytes(), 0, bytes, 0, furthest.bytes().length);
    for (Piece piece : run.subList(1, run.size())) {
      checkOverlap(furthest, piece);
      System.arraycopy(
          piece.bytes(), 0, bytes, (int) (piece.start() - start), piece.bytes().length);
      if (piece.end() > furthest.end()) {
        furthest = piece;
      }
    }
    return new Segment((int) start, bytes);
  }

  private void checkOverlap(Piece lower, Piece upper) {
    for (long at = upper.start(); at < Math.min(lower.end(), upper.end()); at++) {
      if (!mayRepeat || byteAt(lower, at) != byteAt(upper, at)) {
        int earlier = Math.min(lower.place(), upper.place());
        throw error(
            Math.max(lower.place(), upper.place()),
            "overlaps "
                + placeName
                + " "
                + earlier
                + " at "
                + hex((int) at)
                + (mayRepeat ? ", with different bytes" : "; check the load addresses"));
      }
    }
  }

  private static byte byteAt(Piece piece, long address) {
    return piece.bytes()[(int) (address - piece.start())];
  }

  private ImageException error(int place, String problem) {
    return new ImageException(file, placeName + " " + place + ": " + problem);
  }
}
