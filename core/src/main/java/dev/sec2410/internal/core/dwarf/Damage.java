package dev.sec2410.internal.core.dwarf;

/** Debug information that cannot be used. The message gives the place and the cause. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1;

  Damage(String place, String cause) {
    super(place + ": " + cause, null, false, false);
  }
}
