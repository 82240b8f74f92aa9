/** The engine in pure Java: it interprets, memoises the timing, and translates hot code. */
@NullMarked
package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.NullMarked;
