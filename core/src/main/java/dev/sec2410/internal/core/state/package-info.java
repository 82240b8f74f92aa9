/** Saving and restoring the model by field name. */
@NullMarked
package dev.sec2410.internal.core.state;

import org.jspecify.annotations.NullMarked;
