package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.Nullable;

/**
 * What guards have shown on the way so far, as a list: a formula is a multiple of four, and the
 * bytes from {@code low} to before {@code high} past it lie in a bank.
 */
record Extent(@Nullable Extent earlier, int formula, Bank bank, int low, int high) {
  static boolean covers(@Nullable Extent known, int formula, Bank bank, int low, int high) {
    for (Extent each = known; each != null; each = each.earlier) {
      if (each.formula == formula
          && each.bank.region() == bank.region()
          && each.low <= low
          && high <= each.high) {
        return true;
      }
    }
    return false;
  }
}
