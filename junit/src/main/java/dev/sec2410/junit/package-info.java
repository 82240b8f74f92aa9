/** The JUnit 5 extension. Start at {@link dev.sec2410.junit.WithChip}. */
@NullMarked
package dev.sec2410.junit;

import org.jspecify.annotations.NullMarked;
