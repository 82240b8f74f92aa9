package dev.sec2410.internal.core.jvm;

import org.jspecify.annotations.Nullable;

/**
 * Instructions in a row from a {@link Join}, as a list from the last one backwards.
 *
 * @param variant the {@link Edge#variant} of the last one
 */
record Path(@Nullable Path before, Place place, int variant) {
  boolean branches() {
    return variant != Edge.CONDITION_FAILED && place.decoded.traits.branches();
  }
}
