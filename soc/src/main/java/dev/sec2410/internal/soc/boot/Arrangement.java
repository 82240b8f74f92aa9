package dev.sec2410.internal.soc.boot;

import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;

import dev.sec2410.internal.core.image.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Turns sorted segments of code RAM, data RAM and the flash into load sections and a payload. */
final class Arrangement {
  /** The address of the payload in the flash: after the descriptor and the header. */
  static final int PAYLOAD = SPI_FLASH.base() + 2 * Block.SIZE;

  private static final byte ERASED = (byte) 0xFF;

  private Arrangement() {}

  static boolean inFlash(Segment segment) {
    return SPI_FLASH.contains(segment.address());
  }

  static Program of(List<Segment> segments, int vectorTable) {
    Segment last = segments.get(segments.size() - 1);
    int inPlace = inFlash(last) ? end(last) - PAYLOAD : 0;
    List<Segment> joined = joinToFit(segments);
    List<Section> sections = new ArrayList<>();
    int free = inPlace;
    for (Segment each : joined) {
      boolean copied = !inFlash(each);
      int place = copied ? free : each.address() - PAYLOAD;
      int size = each.bytes().length;
      sections.add(
          new Section(
              sections.size(),
              copied,
              place / Block.SIZE,
              place % Block.SIZE,
              each.address(),
              size));
      free += copied ? size : 0;
    }
    byte[] payload = new byte[Block.whole(free)];
    Arrays.fill(payload, 0, inPlace, ERASED);
    for (Section section : sections) {
      byte[] bytes = joined.get(section.index()).bytes();
      System.arraycopy(bytes, 0, payload, (int) section.place(), bytes.length);
    }
    return new Program(sections, vectorTable, payload);
  }

  /** Segments of the flash from its start, with the rest of their last block erased. */
  static byte[] plain(List<Segment> segments) {
    byte[] bytes = join(segments).bytes();
    byte[] blocks = Arrays.copyOf(bytes, Block.whole(bytes.length));
    Arrays.fill(blocks, bytes.length, blocks.length, ERASED);
    return blocks;
  }

  /** Keeps the gaps that would cost most to fill, as many as the header has entries for. */
  private static List<Segment> joinToFit(List<Segment> segments) {
    Comparator<Integer> byCost =
        Comparator.comparingInt(next -> costOfGap(segments.get(next - 1), segments.get(next)));
    List<Integer> cuts =
        IntStream.range(1, segments.size())
            .boxed()
            .sorted(byCost.reversed())
            .limit(Section.MOST - 1)
            .sorted()
            .toList();
    List<Segment> joined = new ArrayList<>();
    int first = 0;
    for (int cut : cuts) {
      joined.add(join(segments.subList(first, cut)));
      first = cut;
    }
    joined.add(join(segments.subList(first, segments.size())));
    return joined;
  }

  /** A gap in the flash is in the payload anyway, and one between memories cannot be filled. */
  private static int costOfGap(Segment lower, Segment upper) {
    if (inFlash(lower) != inFlash(upper)
        || CODE_RAM.contains(lower.address()) != CODE_RAM.contains(upper.address())) {
      return Integer.MAX_VALUE;
    }
    return inFlash(lower) ? 0 : upper.address() - end(lower);
  }

  private static Segment join(List<Segment> run) {
    Segment first = run.get(0);
    byte[] bytes = new byte[end(run.get(run.size() - 1)) - first.address()];
    Arrays.fill(bytes, inFlash(first) ? ERASED : 0);
    for (Segment each : run) {
      int offset = each.address() - first.address();
      System.arraycopy(each.bytes(), 0, bytes, offset, each.bytes().length);
    }
    return new Segment(first.address(), bytes);
  }

  private static int end(Segment segment) {
    return segment.address() + segment.bytes().length;
  }
}
