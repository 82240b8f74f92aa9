package dev.sec2410.internal.soc.gdb;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.BusError;
import dev.sec2410.internal.core.bus.DefaultSlave;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.soc.Machine;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bus as a client reads and writes it. GDB's {@code load} is nothing but writes. */
final class TargetMemory {
  private static final Logger LOG = LoggerFactory.getLogger(TargetMemory.class);

  private final Machine machine;
  private final Timeline timeline;
  private final Bus bus;

  /** The offsets in each memory that have been written since {@link #finishLoad}. */
  private final Map<Region, BitSet> written =
      new TreeMap<>(Comparator.comparing(Region::base, Integer::compareUnsigned));

  TargetMemory(Machine machine, Timeline timeline) {
    this.machine = machine;
    this.timeline = timeline;
    bus = machine.board.bus();
  }

  /** Reads without a side effect, up to the first byte at which nothing answers. */
  byte[] read(int address, int length) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      while (bytes.size() < length) {
        int size = Bus.widestTransfer(address + bytes.size(), length - bytes.size());
        int value = bus.peek(address + bytes.size(), size);
        for (int i = 0; i < size; i++) {
          bytes.write(value >>> (8 * i));
        }
      }
    } catch (BusError hole) {
      LOG.debug("GDB's read ends at {}", Words.hex(address + bytes.size()));
    }
    return bytes.toByteArray();
  }

  /** What a memory holds already is not written, and so cuts off no future. */
  void write(int address, byte[] bytes) {
    if (bytes.length == 0) {
      return;
    }
    Region region = bus.regionAt(address);
    if (region == null || !fits(region, address - region.base(), bytes.length)) {
      throw new IllegalArgumentException("nothing can hold the bytes at " + Words.hex(address));
    }
    boolean isMemory = region.device().contents() != null;
    if (!isMemory || !Arrays.equals(read(address, bytes.length), bytes)) {
      machine.variables.write(address, bytes);
    }
    if (isMemory) {
      int offset = address - region.base();
      written.computeIfAbsent(region, first -> new BitSet()).set(offset, offset + bytes.length);
    }
  }

  /** A flash repeats through its window, where too large an image would overwrite its own start. */
  private static boolean fits(Region region, int offset, int length) {
    Memory contents = region.device().contents();
    int size = contents == null ? region.size() : contents.size();
    return offset <= size - length && !(region.device() instanceof DefaultSlave);
  }

  boolean canFetch(int address) {
    Region region = bus.regionAt(address);
    return region != null && region.isClocked();
  }

  /**
   * Returns whether what has been written is an image. A new one becomes the firmware, and starts.
   */
  boolean finishLoad() {
    List<Segment> segments = new ArrayList<>();
    written.forEach(
        (region, offsets) -> {
          for (int from = offsets.nextSetBit(0); from >= 0; ) {
            int to = offsets.nextClearBit(from);
            int address = region.base() + from;
            segments.add(new Segment(address, read(address, to - from)));
            from = offsets.nextSetBit(to);
          }
        });
    written.clear();
    try {
      boolean hadSymbols = machine.reloader.hasOtherSymbols(segments);
      if (machine.reloader.adopt(segments)) {
        timeline.startAgain();
        machine.reloader.restart();
        if (hadSymbols) {
          LOG.warn(
              "GDB has loaded another image, without its symbols. Coverage, profiles, filters and"
                  + " waits still go by the old one's.");
        }
      }
    } catch (ImageException misfit) {
      LOG.warn("A reset will not start what GDB has loaded: {}", misfit.getMessage());
    }
    return machine.reloader.isImage(segments);
  }
}
