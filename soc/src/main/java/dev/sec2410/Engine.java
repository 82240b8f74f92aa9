package dev.sec2410;

import java.util.Locale;

/**
 * What executes a chip's instructions. The engines agree to the cycle, and a {@link Snapshot} of
 * one continues on the other. Later releases may add more.
 *
 * <p>The system property {@code sec2410.engine} names the one that a chip gets unless {@link
 * Sec2410Builder#engine} chooses. Without it, that is {@link #UNICORN}.
 */
public enum Engine {
  /**
   * The native Unicorn library, which is the reference. Where it cannot be loaded, as on Windows,
   * {@link #JVM} takes its place, and the logger of this class warns of that once.
   */
  UNICORN,

  /** Pure Java, which translates hot code to bytecode. It loads no native code. */
  JVM;

  private static final String PROPERTY = "sec2410.engine";

  static Engine byDefault() {
    String name = System.getProperty(PROPERTY, "");
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "", "unicorn" -> UNICORN;
      case "jvm" -> JVM;
      default ->
          throw new IllegalArgumentException(
              "the system property "
                  + PROPERTY
                  + ": there is no '"
                  + name
                  + "'; there is unicorn, jvm");
    };
  }

  /** Returns the name that the command line uses, such as {@code jvm}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
