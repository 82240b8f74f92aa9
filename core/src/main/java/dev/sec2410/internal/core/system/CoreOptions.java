package dev.sec2410.internal.core.system;

/** What a chip's maker chooses of a Cortex-M3. */
public record CoreOptions(int cpuid, int interrupts, int priorityBits) {}
