/** What the command's options and a scenario's set-up have in common. */
@NullMarked
package dev.sec2410.internal.setup;

import org.jspecify.annotations.NullMarked;
