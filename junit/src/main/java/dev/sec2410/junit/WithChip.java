package dev.sec2410.junit;

import dev.sec2410.Board;
import dev.sec2410.Engine;
import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test a chip that has just been powered on, as a {@link Sec2410} parameter of the test
 * and of its {@code @BeforeEach} and {@code @AfterEach} methods. The chip is closed afterwards. An
 * injected fault that never fired fails the test, and any failure gains the chip's state.
 *
 * <pre>
 * &#64;WithChip(firmware = "build/reader.elf", card = "t0")
 * class ReaderTest {
 *   &#64;Test
 *   void readsTheAtr(Sec2410 chip) {
 *     chip.runUntil(console("ATR ok"));
 *   }
 * }
 * </pre>
 *
 * <p>The nearest annotation counts, whole: the method's, else its class's own or inherited one,
 * else an enclosing class's. A file is sought from the working directory, and then from the root of
 * the class path. An empty text leaves a setting as {@link Sec2410Builder} has it, and {@link
 * BeforeChip} sets what an annotation cannot.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(ChipExtension.class)
public @interface WithChip {
  /** ELF, Intel HEX or S-record files, or raw ones as {@code FILE@ADDRESS}. */
  String[] firmware() default {};

  /** The file for {@link Sec2410Builder#rom}. */
  String rom() default "";

  /** The file for {@link Sec2410Builder#spi}. */
  String spi() default "";

  /** The file for {@link Sec2410Builder#otp}. */
  String otp() default "";

  /** The files for {@link Sec2410Builder#symbols}. */
  String[] symbols() default {};

  /** A card file, or {@code t0}, {@code t1}, {@code sle4442} or {@code mute}. */
  String card() default "";

  /** The image of the card in SD1, which is never changed. It cannot be in a jar. */
  String sd1() default "";

  /** That of the card in SD2. */
  String sd2() default "";

  /** What the chip is built as. */
  Board board() default Board.SEC2410;

  /**
   * One engine, as in {@code engine = Engine.JVM}. Without one, the {@linkplain Engine default}
   * holds.
   */
  Engine[] engine() default {};

  /** The chip time after which a wait without a limit of its own gives up. */
  long limitMillis() default 10_000;

  /** Chip parameters, each as {@code NAME=VALUE}. */
  String[] set() default {};

  /** The seed of all randomness. */
  long seed() default 0;

  /** As {@link Sec2410Builder#strict}. */
  boolean strict() default false;

  /** As {@link Sec2410Builder#allow}. */
  String[] allow() default {};

  /** As {@link Sec2410Builder#resetOnLockup}. */
  boolean resetOnLockup() default false;

  /** As {@link Sec2410Builder#terminal}. */
  String terminal() default "";

  /** As {@link Sec2410Builder#semihostingArgs}. */
  String semihostingArgs() default "";
}
