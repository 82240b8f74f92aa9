/** Where the core's cycles go: by function, by call stack and by cause. */
@NullMarked
package dev.sec2410.internal.core.profile;

import org.jspecify.annotations.NullMarked;
