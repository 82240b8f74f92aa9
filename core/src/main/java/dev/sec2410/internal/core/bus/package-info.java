/** The address space: memories and devices, each in a region. */
@NullMarked
package dev.sec2410.internal.core.bus;

import org.jspecify.annotations.NullMarked;
