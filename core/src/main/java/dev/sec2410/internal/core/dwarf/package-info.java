/**
 * Source lines, functions and call frames from DWARF 2 to 5. Section numbers in this package are
 * those of the DWARF 5 standard.
 */
@NullMarked
package dev.sec2410.internal.core.dwarf;

import org.jspecify.annotations.NullMarked;
