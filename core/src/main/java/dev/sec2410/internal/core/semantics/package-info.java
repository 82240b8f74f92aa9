/** What each instruction does, stated once: to compute it, translate it, or reason about it. */
@NullMarked
package dev.sec2410.internal.core.semantics;

import org.jspecify.annotations.NullMarked;
