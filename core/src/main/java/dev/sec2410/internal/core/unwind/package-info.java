/** Call stacks, from a dump of the core and the call frame information. */
@NullMarked
package dev.sec2410.internal.core.unwind;

import org.jspecify.annotations.NullMarked;
