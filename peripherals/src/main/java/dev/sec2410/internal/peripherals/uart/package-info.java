/** The 16550 UART (datasheet chapter 9), and the host's terminal at the far end of its wires. */
@NullMarked
package dev.sec2410.internal.peripherals.uart;

import org.jspecify.annotations.NullMarked;
