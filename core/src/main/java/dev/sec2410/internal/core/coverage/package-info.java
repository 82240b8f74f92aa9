/** The lines, functions and branches that firmware has run, from its instructions and its DWARF. */
@NullMarked
package dev.sec2410.internal.core.coverage;

import org.jspecify.annotations.NullMarked;
