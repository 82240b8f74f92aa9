/** Snapshots as files. */
@NullMarked
package dev.sec2410.internal.soc.snapshot;

import org.jspecify.annotations.NullMarked;
