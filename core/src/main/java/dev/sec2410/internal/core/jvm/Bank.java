package dev.sec2410.internal.core.jvm;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;

/** A region of plain memory, which translated code reaches without the bus. */
record Bank(Region region, Memory memory) {}
