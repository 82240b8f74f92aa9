/** Faults as users write them: the catalogue, their text, and the look-up of the names in it. */
@NullMarked
package dev.sec2410.internal.soc.fault;

import org.jspecify.annotations.NullMarked;
