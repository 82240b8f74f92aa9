/** The {@code sec2410} command: argument parsing and printing. */
@NullMarked
package dev.sec2410.cli;

import org.jspecify.annotations.NullMarked;
