/**
 * Injected faults. A block declares the places where they act and the things that triggers count,
 * and offers both to its board's injector, which knows no block.
 */
@NullMarked
package dev.sec2410.internal.core.fault;

import org.jspecify.annotations.NullMarked;
