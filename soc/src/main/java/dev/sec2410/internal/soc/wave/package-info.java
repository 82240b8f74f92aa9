/** A run's signals as changes in time order, and as a VCD file. */
@NullMarked
package dev.sec2410.internal.soc.wave;

import org.jspecify.annotations.NullMarked;
