package dev.sec2410.internal.core.image;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Checks that images fit a memory map, and each other. */
public final class Placement {
  private record Claim(Image image, Segment segment) {}

  private Placement() {}

  /** Throws {@link ImageException} unless each segment lies in one area and overlaps no other. */
  public static void check(List<Image> images, List<Area> areas) {
    List<Claim> claims = new ArrayList<>();
    for (Image image : images) {
      for (Segment segment : image.segments()) {
        requireInside(image, segment, areas);
        claims.add(new Claim(image, segment));
      }
    }
    claims.sort(Comparator.comparingLong(claim -> claim.segment().start()));
    for (int i = 1; i < claims.size(); i++) {
      requireApart(claims.get(i - 1), claims.get(i));
    }
  }

  private static void requireInside(Image image, Segment segment, List<Area> areas) {
    String problem = "is outside the memories that can be loaded; check its load address";
    for (Area area : areas) {
      if (area.start() <= segment.start() && segment.start() < area.end()) {
        if (segment.end() <= area.end()) {
          return;
        }
        problem =
            "runs " + Phrases.bytes(segment.end() - area.end()) + " past the end of " + area.name();
      }
    }
    String choices = areas.stream().map(Area::toString).collect(Collectors.joining(", "));
    throw new ImageException(
        image.name(), "segment " + segment + " " + problem + " (" + choices + ")");
  }

  private static void requireApart(Claim lower, Claim upper) {
    long start = upper.segment().start();
    long end = Math.min(lower.segment().end(), upper.segment().end());
    if (start < end) {
      throw new ImageException(
          upper.image().name(),
          Phrases.range(start, end)
              + " overlaps "
              + lower.image().name()
              + "; move one of them or leave it out");
    }
  }
}
