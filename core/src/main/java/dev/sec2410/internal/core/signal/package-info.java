/** Signals inside the chip and wires outside it. An edge's time is the scheduler's. */
@NullMarked
package dev.sec2410.internal.core.signal;

import org.jspecify.annotations.NullMarked;
