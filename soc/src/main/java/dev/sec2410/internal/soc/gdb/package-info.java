/** GDB's remote serial protocol, and running a machine forwards and backwards for it. */
@NullMarked
package dev.sec2410.internal.soc.gdb;

import org.jspecify.annotations.NullMarked;
