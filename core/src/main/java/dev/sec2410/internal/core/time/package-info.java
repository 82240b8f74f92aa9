/** One clock: ticks of 60 MHz, the events on them, and slower clocks at exact ratios. */
@NullMarked
package dev.sec2410.internal.core.time;

import org.jspecify.annotations.NullMarked;
