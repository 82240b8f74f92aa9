/** The chip's blocks, a package each, and what they share. */
@NullMarked
package dev.sec2410.internal.peripherals;

import org.jspecify.annotations.NullMarked;
