package dev.sec2410.internal.soc.trace;

import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.register.Field;
import dev.sec2410.internal.core.register.Register;
import dev.sec2410.internal.core.register.RegisterWindow;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A block's registers by their words, with their names ready, and which of them are wanted. */
final class TracedBlock {
  /** A register under its full name, such as {@code UART.LCR}. */
  record Entry(String name, Register register, List<Field> fields, boolean isWanted) {}

  final Region region;
  final RegisterWindow window;
  private final boolean isWanted;
  private final List<List<Entry>> words;

  TracedBlock(Region region, RegisterWindow window, Predicate<String> wanted) {
    this.region = region;
    this.window = window;
    isWanted = wanted.test(region.name());
    words =
        Stream.iterate(0, offset -> offset < region.size(), offset -> offset + 4)
            .map(window::registersOfWord)
            .map(word -> word.stream().map(register -> entry(register, wanted)).toList())
            .toList();
  }

  private Entry entry(Register register, Predicate<String> wanted) {
    String name = nameOf(region, register);
    return new Entry(name, register, register.fields(), isWanted || wanted.test(name));
  }

  /** The names by which a filter can ask for a block, or for one of its registers. */
  static Stream<String> names(Region region, RegisterWindow window) {
    return Stream.concat(
        Stream.of(region.name()),
        window.bank().registers().stream().map(register -> nameOf(region, register)));
  }

  private static String nameOf(Region region, Register register) {
    return region.name() + "." + register.name();
  }

  List<Entry> wordAt(int offset) {
    return words.get(offset / 4);
  }

  /** The registers of the word that some bytes overlap, a bit each. */
  int overlapping(int offset, int size) {
    int found = 0;
    List<Entry> word = wordAt(offset);
    for (int n = 0; n < word.size(); n++) {
      Register register = word.get(n).register();
      if (register.offset() < offset + size && offset < register.offset() + register.size()) {
        found |= 1 << n;
      }
    }
    return found;
  }

  /** Whether the whole block is wanted, or one of some registers of a word. */
  boolean wants(int offset, int registers) {
    List<Entry> word = wordAt(offset);
    for (int n = 0; n < word.size(); n++) {
      if ((registers >> n & 1) != 0 && word.get(n).isWanted()) {
        return true;
      }
    }
    return isWanted;
  }
}
