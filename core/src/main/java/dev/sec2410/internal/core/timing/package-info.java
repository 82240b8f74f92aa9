/** The Cortex-M3's pipeline timing. Rule numbers are those of docs/timing.md. */
@NullMarked
package dev.sec2410.internal.core.timing;

import org.jspecify.annotations.NullMarked;
