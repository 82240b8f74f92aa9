/** The host's side of docs/boot-format.md: packing and inspecting boot images, and their keys. */
@NullMarked
package dev.sec2410.internal.soc.boot;

import org.jspecify.annotations.NullMarked;
