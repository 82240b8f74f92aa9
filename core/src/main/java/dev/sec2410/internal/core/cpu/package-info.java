/** The Cortex-M3 around its engine: the run loop, fetch, data accesses and the exception model. */
@NullMarked
package dev.sec2410.internal.core.cpu;

import org.jspecify.annotations.NullMarked;
