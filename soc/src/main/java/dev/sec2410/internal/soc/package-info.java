/** The SEC2410's wiring, and what runs it. Nothing here is public API. */
@NullMarked
package dev.sec2410.internal.soc;

import org.jspecify.annotations.NullMarked;
