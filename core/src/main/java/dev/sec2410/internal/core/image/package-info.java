/** Firmware image files (ELF, Intel HEX, S-record and raw), their symbols and where they may go. */
@NullMarked
package dev.sec2410.internal.core.image;

import org.jspecify.annotations.NullMarked;
