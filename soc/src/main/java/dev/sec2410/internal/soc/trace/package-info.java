/** Traces of instructions and of register accesses, as text. */
@NullMarked
package dev.sec2410.internal.soc.trace;

import org.jspecify.annotations.NullMarked;
