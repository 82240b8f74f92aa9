/** The block that holds the chip's identity and its pin functions (datasheet chapter 8). */
@NullMarked
package dev.sec2410.internal.peripherals.gpio;

import org.jspecify.annotations.NullMarked;
