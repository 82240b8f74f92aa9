package dev.sec2410.internal.core.cpu;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.timing.CodeMemories;
import dev.sec2410.internal.core.timing.Port;
import org.jspecify.annotations.Nullable;

/** Tells the pipeline of the memories on the bus. */
final class FetchPath implements CodeMemories {
  /** Those that may have had an effect. */
  long deviceFetches;

  private final Bus bus;

  // The bus remembers the latest region too, but data keeps changing that.
  private @Nullable Region recent;

  FetchPath(Bus bus) {
    this.bus = bus;
  }

  @Override
  public int arbiterAt(int address) {
    return arbiterOf(regionAt(address));
  }

  static int arbiterOf(@Nullable Region region) {
    return region == null ? NO_ARBITER : region.arbiter();
  }

  @Override
  public int beginFetch(int address) {
    Region region = regionAt(address);
    if (region == null) {
      return 0;
    }
    int waitStates = region.beginTransfer(address, 4, false);
    if (waitStates != region.waitStates() || !region.device().fetchesQuietly()) {
      deviceFetches++;
    }
    return waitStates;
  }

  /** More than a fetch near an address can take beyond one over ICode. */
  int mostDelayAt(int address) {
    Region region = Port.of(address) == Port.SYSTEM ? regionAt(address) : null;
    return region == null ? 0 : 2 + region.mostWaitStates();
  }

  private @Nullable Region regionAt(int address) {
    Region region = recent;
    if (region == null || !region.contains(address)) {
      region = bus.regionAt(address);
      recent = region;
    }
    return region;
  }
}
