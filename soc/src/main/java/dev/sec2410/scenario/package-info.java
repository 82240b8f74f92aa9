/** Tests written as YAML files, as docs/scenarios.md specifies them. Start at {@link Scenario}. */
@NullMarked
package dev.sec2410.scenario;

import org.jspecify.annotations.NullMarked;
