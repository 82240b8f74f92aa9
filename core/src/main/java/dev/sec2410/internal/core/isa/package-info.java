/** The Thumb-2 instruction set of ARMv7-M, without DSP or floating point. */
@NullMarked
package dev.sec2410.internal.core.isa;

import org.jspecify.annotations.NullMarked;
