package dev.sec2410.junit;

import dev.sec2410.Sec2410Builder;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method that adjusts the {@link Sec2410Builder} of each test's chip, after {@link
 * WithChip} and before any {@code @BeforeEach} method. Those of superclasses and enclosing classes
 * run first. It may take JUnit's other parameters too, such as a {@code @TempDir}.
 *
 * <pre>
 * &#64;BeforeChip
 * void insertTheWallet(Sec2410Builder builder) {
 *   builder.card(() -&gt; VirtualCard.applet(AID, Wallet.class));
 * }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface BeforeChip {}
