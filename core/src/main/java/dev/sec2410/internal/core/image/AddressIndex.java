package dev.sec2410.internal.core.image;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the symbol that an address belongs to. */
final class AddressIndex {
  /** Puts the best of several aliases last, where a search backwards meets it first. */
  private static final Comparator<Definition> ORDER =
      Comparator.comparingLong(Definition::start)
          .thenComparing(each -> each.symbol().function())
          .thenComparing(Definition::binding, Comparator.reverseOrder())
          .thenComparing(each -> !each.symbol().name().startsWith("_"))
          .thenComparing(each -> each.symbol().name(), Comparator.reverseOrder());

  private final List<Definition> sized = new ArrayList<>();
  private final List<Definition> labels = new ArrayList<>();

  /** The furthest end among the sized symbols up to each index. */
  private final long[] furthest;

  AddressIndex(List<Definition> definitions) {
    definitions.stream()
        .filter(each -> each.reach() > each.start())
        .sorted(ORDER)
        .forEachOrdered(each -> (each.symbol().size() == 0 ? labels : sized).add(each));
    furthest = new long[sized.size()];
    for (int i = 0; i < furthest.length; i++) {
      furthest[i] = Math.max(sized.get(i).reach(), i == 0 ? 0 : furthest[i - 1]);
    }
  }

  Optional<Symbol> containing(long address) {
    int last = lastUpTo(sized, address);
    for (int i = last; i >= 0 && furthest[i] > address; i--) {
      if (sized.get(i).reach() > address) {
        return Optional.of(sized.get(i).symbol());
      }
    }
    int nearest = lastUpTo(labels, address);
    if (nearest < 0) {
      return Optional.empty();
    }
    // A label's stretch ends with its section, or where a sized symbol takes over.
    Definition label = labels.get(nearest);
    boolean interrupted = last >= 0 && furthest[last] > label.start();
    return address < label.reach() && !interrupted ? Optional.of(label.symbol()) : Optional.empty();
  }

  /** The index of the last symbol that starts at or before an address, or -1. */
  private static int lastUpTo(List<Definition> sorted, long address) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted.get(middle).start() <= address) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }
}
