/**
 * The clock control block: clock gates, reset control and SIMULATION_CTL (datasheet chapters 23 and
 * 24).
 */
@NullMarked
package dev.sec2410.internal.peripherals.clock;

import org.jspecify.annotations.NullMarked;
