/** Skips the laps of a loop that only waits, on any engine, and ends as if they had run. */
@NullMarked
package dev.sec2410.internal.core.waiting;

import org.jspecify.annotations.NullMarked;
