package dev.sec2410.internal.core.image;

import java.util.List;

/** What a firmware file puts in memory. {@link Images} sorts the segments and joins neighbours. */
public record Image(String name, List<Segment> segments, Symbols symbols, DebugData debug) {
  public Image {
    segments = List.copyOf(segments);
  }

  public Image(String name, List<Segment> segments, Symbols symbols) {
    this(name, segments, symbols, DebugData.NONE);
  }

  /** Whether the image has a byte for this address. */
  public boolean supplies(int address) {
    long wanted = Integer.toUnsignedLong(address);
    return segments.stream().anyMatch(each -> each.start() <= wanted && wanted < each.end());
  }
}
