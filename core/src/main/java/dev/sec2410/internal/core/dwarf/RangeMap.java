package dev.sec2410.internal.core.dwarf;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Values by address, where a later range covers earlier ones. */
final class RangeMap<T> {
  private final NavigableMap<Long, Optional<T>> from = new TreeMap<>();

  void put(Range range, T value) {
    Optional<T> after = get(range.end());
    from.subMap(range.start(), range.end()).clear();
    from.put(range.start(), Optional.of(value));
    from.put(range.end(), after);
  }

  Optional<T> get(long address) {
    Map.Entry<Long, Optional<T>> entry = from.floorEntry(address);
    return entry == null ? Optional.empty() : entry.getValue();
  }
}
