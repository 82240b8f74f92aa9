/** The Cortex-M3's own peripherals: NVIC, system control, SysTick, DWT and bit-banding. */
@NullMarked
package dev.sec2410.internal.core.system;

import org.jspecify.annotations.NullMarked;
