/** Arm semihosting 2.0 for AArch32: the console, the clocks, and the files of one host folder. */
@NullMarked
package dev.sec2410.internal.core.semihosting;

import org.jspecify.annotations.NullMarked;
