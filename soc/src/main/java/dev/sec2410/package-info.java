/** The emulator's public API. Start at {@link dev.sec2410.Sec2410#builder}. */
@NullMarked
package dev.sec2410;

import org.jspecify.annotations.NullMarked;
