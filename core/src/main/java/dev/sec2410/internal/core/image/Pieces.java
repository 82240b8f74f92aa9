package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.hex;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects one file's bytes in any order, and joins them into sorted segments. */
final class Pieces {
  static final long ADDRESS_SPACE = 1L << 32;

  private record Piece(int place, long start, ByteBuffer bytes) {
    long end() {
      return start + bytes.remaining();
    }
  }

  private final String file;
  private final String placeName;
  private final boolean mayRepeat;
  private final List<Piece> pieces = new ArrayList<>();
  private long total;

  private Pieces(String file, String placeName, boolean mayRepeat) {
    this.file = file;
    this.placeName = placeName;
    this.mayRepeat = mayRepeat;
  }

  /** For text records, which may give an address twice if they agree. */
  static Pieces ofLines(String file) {
    return new Pieces(file, "line", true);
  }

  /** For ELF segments, which may not overlap. */
  static Pieces ofSegments(String file) {
    return new Pieces(file, "segment", false);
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
    Piece piece = new Piece(place, start, bytes.slice());
    if (piece.end() > ADDRESS_SPACE) {
      throw error(piece, wrapProblem(start, bytes.remaining()));
    }
    total += bytes.remaining();
    if (total > ImageFile.MAX_BYTES) {
      throw error(piece, "loads more than the limit of " + ImageFile.MAX_MIB + " MiB");
    }
    if (bytes.hasRemaining()) {
      pieces.add(piece);
    }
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
      segments.add(join(pieces.subList(first, next), end));
      first = next;
    }
    return segments;
  }

  private Segment join(List<Piece> run, long end) {
    Piece furthest = run.get(0);
    long start = furthest.start();
    byte[] bytes = new byte[(int) (end - start)];
    furthest.bytes().get(0, bytes, 0, furthest.bytes().remaining());
    for (Piece piece : run.subList(1, run.size())) {
      checkOverlap(furthest, piece);
      piece.bytes().get(0, bytes, (int) (piece.start() - start), piece.bytes().remaining());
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
            lower.place() == earlier ? upper : lower,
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
    return piece.bytes().get((int) (address - piece.start()));
  }

  private ImageException error(Piece piece, String problem) {
    return new ImageException(file, placeName + " " + piece.place() + ": " + problem);
  }
}
