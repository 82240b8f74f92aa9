package dev.sec2410.internal.core.diagnostic;

/**
 * A kind of diagnostic.
 *
 * @param name the stable, hyphenated name that users allow it by
 * @param misuse true if the firmware misused the chip, false for a limit of the emulator or a mere
 *     notice
 */
public record Problem(String name, boolean misuse) {
  /** The firmware used a part of the chip that has no model. */
  public static final Problem NOT_MODELLED = new Problem("not-modelled", false);

  public static Problem misuse(String name) {
    return new Problem(name, true);
  }
}
