/** What the model tells the firmware's author, and the words that it uses. */
@NullMarked
package dev.sec2410.internal.core.diagnostic;

import org.jspecify.annotations.NullMarked;
