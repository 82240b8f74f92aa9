/** The engine that executes instructions on Unicorn. No Unicorn type leaves this package. */
@NullMarked
package dev.sec2410.internal.core.unicorn;

import org.jspecify.annotations.NullMarked;
