/** Register declarations, from which decoding, reset, snapshots, names and headers come. */
@NullMarked
package dev.sec2410.internal.core.register;

import org.jspecify.annotations.NullMarked;
