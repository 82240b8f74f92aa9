/** The benchmark of docs/performance.md. It runs in the root of a checkout, on Linux. */
@NullMarked
package dev.sec2410.bench;

import org.jspecify.annotations.NullMarked;
