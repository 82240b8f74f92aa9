/** The SPI controller and the flash on it (datasheet chapter 12). */
@NullMarked
package dev.sec2410.internal.peripherals.spi;

import org.jspecify.annotations.NullMarked;
