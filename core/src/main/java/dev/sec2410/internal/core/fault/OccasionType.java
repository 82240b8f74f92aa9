package dev.sec2410.internal.core.fault;

/**
 * Something that triggers count and campaigns sweep over.
 *
 * @param name such as {@code uart.character}, which a fault of that family may call {@code
 *     character}
 * @param description completes "the nth ...", such as "character that the terminal sends"
 */
public record OccasionType(String name, String description) {}
