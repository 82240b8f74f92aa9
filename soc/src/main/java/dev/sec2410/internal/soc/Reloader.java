package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.core.image.Symbols;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Makes what a debugger has loaded the machine's firmware, so that a reset starts it, a power loss
 * brings it back, and no message names its code by another image's symbols.
 */
public final class Reloader {
  private final Blueprint blueprint;
  private final Firmware firmware;
  private final Hardware board;
  private final Machine machine;

  Reloader(Blueprint blueprint, Firmware firmware, Machine machine) {
    this.blueprint = blueprint;
    this.firmware = firmware;
    this.machine = machine;
    board = machine.board;
  }

  /**
   * Looks at some writes, and returns whether they were a new image. An image takes the place of
   * one with its vector table at the same address, or else of all that could start.
   *
   * @param written sorted, with neighbours joined
   * @throws dev.sec2410.internal.core.image.ImageException if the board cannot start it
   */
  public boolean adopt(List<Segment> written) {
    Image loaded = new Image("the debugger's image", written, Symbols.NONE);
    List<Integer> tables = vectorTables(loaded);
    if (tables.isEmpty() || isCodeOf(firmware.given(), written)) {
      return false;
    }
    boolean rebuilt = tables.stream().allMatch(firmware::supplies);
    Predicate<Image> replaced =
        old -> overlap(old, loaded) || (!rebuilt && !vectorTables(old).isEmpty());
    List<Image> images = new ArrayList<>(firmware.given());
    images.removeIf(replaced);
    images.add(loaded);
    List<Image> symbolFiles = new ArrayList<>(firmware.symbolFiles());
    symbolFiles.removeIf(file -> replaced.test(file) && !isCodeOf(List.of(file), written));
    firmware.become(blueprint.load(images).withSymbolsOf(symbolFiles));
    board.followFirmware();
    return true;
  }

  /** Whether some writes hold a vector table. */
  public boolean isImage(List<Segment> written) {
    return !vectorTables(new Image("", written, Symbols.NONE)).isEmpty();
  }

  /** Whether there are symbols, and they are not those of some writes. */
  public boolean hasOtherSymbols(List<Segment> written) {
    return !firmware.symbols().isEmpty() && !isCodeOf(firmware.symbolFiles(), written);
  }

  /**
   * Resets the chip. One that has not run yet starts as if it had been powered on with the present
   * images, since an IDE's reset must not make the run differ from one without it.
   */
  public void restart() {
    boolean isFresh =
        machine.cpu.steps() == 0 && machine.cpu.time() == 0 && !machine.ending().isOver();
    machine.changes.make(
        isFresh ? () -> machine.cpu.reset(firmware.vectorTable(), 0) : machine::resetByPin);
  }

  /** Where it starts a memory with a reset vector that points into it. */
  private List<Integer> vectorTables(Image image) {
    return image.segments().stream()
        .filter(segment -> startsCodeMemory(segment.address()) && segment.bytes().length >= 8)
        .filter(
            segment -> {
              int entry = ByteBuffer.wrap(segment.bytes()).order(ByteOrder.LITTLE_ENDIAN).getInt(4);
              return (entry & 1) != 0 && image.supplies(entry & ~1);
            })
        .map(Segment::address)
        .toList();
  }

  private boolean startsCodeMemory(int address) {
    Region region = board.bus().regionAt(address);
    return region != null && region.base() == address && region.isExecutable();
  }

  private boolean isCode(Segment segment) {
    Region region = board.bus().regionAt(segment.address());
    return region != null && region.isExecutable();
  }

  private boolean isCodeOf(List<Image> images, List<Segment> written) {
    return written.stream()
        .filter(this::isCode)
        .allMatch(segment -> segmentsOf(images).anyMatch(old -> holds(old, segment)));
  }

  private static boolean holds(Segment whole, Segment part) {
    int offset = part.address() - whole.address();
    int length = part.bytes().length;
    return offset >= 0
        && offset <= whole.bytes().length - length
        && Arrays.equals(whole.bytes(), offset, offset + length, part.bytes(), 0, length);
  }

  private static boolean overlap(Image one, Image other) {
    return one.segments().stream().anyMatch(segment -> other.supplies(segment.address()))
        || other.segments().stream().anyMatch(segment -> one.supplies(segment.address()));
  }

  private static Stream<Segment> segmentsOf(List<Image> images) {
    return images.stream().flatMap(image -> image.segments().stream());
  }
}
