package dev.sec2410.internal.peripherals.spi;

import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.ADDRESS;
import static dev.sec2410.internal.peripherals.spi.FlashFaultTypes.LENGTH;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.fault.Injection;

/** The bytes of a flash to which a fault's address and length confine it. */
final class FaultRange {
  private static final int WINDOW = 0x6000_0000;

  private final int flashSize;

  FaultRange(int flashSize) {
    this.flashSize = flashSize;
  }

  int start(Injection fault) {
    return fault.integer(ADDRESS) & (flashSize - 1);
  }

  int end(Injection fault) {
    return fault.has(ADDRESS) ? start(fault) + Math.max(fault.integer(LENGTH), 1) : flashSize;
  }

  boolean overlaps(Injection fault, int offset, int size) {
    return offset < end(fault) && offset + size > start(fault);
  }

  void check(Injection fault) {
    if (!fault.has(ADDRESS)) {
      if (fault.has(LENGTH)) {
        throw new IllegalArgumentException("'length' needs an 'address'");
      }
      return;
    }
    // Only a number can be an offset: a symbol with a low address is in ROM or RAM.
    boolean isNumber = Character.isDigit(fault.text(ADDRESS).charAt(0));
    int base = fault.integer(ADDRESS) & -flashSize;
    if (!(base == WINDOW || (base == 0 && isNumber)) || end(fault) > flashSize) {
      throw new IllegalArgumentException(
          fault.text(ADDRESS)
              + (fault.has(LENGTH) ? " with a length of " + fault.text(LENGTH) : "")
              + " is not within the flash, "
              + Words.hex(WINDOW)
              + " to "
              + Words.hex(WINDOW + flashSize - 1));
    }
  }
}
