package dev.sec2410;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.sdcard.CardKind;
import dev.sec2410.internal.peripherals.sdcard.CardSpec;
import dev.sec2410.internal.peripherals.sdcard.ImageFile;
import dev.sec2410.internal.peripherals.sdcard.Latencies;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An SD, MMC or SDIO card for an {@link SdSlot}. It is immutable: each insertion starts from the
 * image, or from zeros, and the firmware's writes stay in that chip unless the card {@linkplain
 * #withWriteThrough writes through}.
 *
 * <pre>{@code
 * Sec2410.builder()
 *     .sd1(SdCard.image(Path.of("fat.img")))
 *     .sd2(SdCard.blank(8L << 30).withType(SdCard.Type.EMMC));
 * }</pre>
 *
 * <p>A card that cannot exist, such as an SDSC card of 4 GiB, is an {@link
 * IllegalArgumentException}.
 */
public final class SdCard {
  /** The kinds of memory card. */
  public enum Type {
    /** Up to 2 GiB, with byte addresses. */
    SDSC,
    /** Up to 32 GiB, with block addresses. */
    SDHC,
    /** Up to 2 TiB, with block addresses. */
    SDXC,
    /** Up to 2 GiB, with byte addresses, streams and 8 data lines. */
    MMC,
    /** A fast MMC with boot partitions, and with block addresses above 2 GiB. */
    EMMC
  }

  /** The times that a card takes. docs/sd-cards.md has their defaults. */
  public enum Latency {
    /** From the first ACMD41, CMD1 or CMD5 until it is ready. */
    POWER_UP,
    /** From a read command to its first block. */
    ACCESS,
    /** Between two blocks of a read. */
    READ_GAP,
    /** Busy after each written block. */
    WRITE_BUSY,
    /** Busy for longer at the end of a write: after its last block, or after CMD12. */
    COMMIT,
    /** Busy after an erase. */
    ERASE
  }

  final CardSpec spec;
  private final Map<Latency, Long> chosen;

  private SdCard(
      CardKind kind,
      long bytes,
      @Nullable Path image,
      boolean writeThrough,
      boolean writeProtected,
      Map<Latency, Long> chosen) {
    this.chosen = chosen;
    Latencies usual = Latencies.of(kind);
    Latencies latencies =
        new Latencies(
            chosen.getOrDefault(Latency.POWER_UP, usual.powerUp()),
            chosen.getOrDefault(Latency.ACCESS, usual.access()),
            chosen.getOrDefault(Latency.READ_GAP, usual.readGap()),
            chosen.getOrDefault(Latency.WRITE_BUSY, usual.writeBusy()),
            chosen.getOrDefault(Latency.COMMIT, usual.commit()),
            chosen.getOrDefault(Latency.ERASE, usual.erase()));
    spec = new CardSpec(kind, bytes, image, writeThrough, writeProtected, latencies);
  }

  /**
   * Returns the SD card that holds a raw image of up to 2 TiB, which is read as it is needed. A
   * size that no card has is rounded up, with zeros.
   *
   * @throws java.io.UncheckedIOException if there is no such file
   */
  public static SdCard image(Path file) {
    long bytes = ImageFile.sizeOf(file);
    return new SdCard(CardKind.ofSize(bytes), bytes, file, false, false, Map.of());
  }

  /** Returns an SD card that holds zeros, with its size rounded up likewise. */
  public static SdCard blank(long bytes) {
    return new SdCard(CardKind.ofSize(bytes), bytes, null, false, false, Map.of());
  }

  /** Returns an SDIO card, whose one function has 4 KiB of RAM and an interrupt. */
  public static SdCard sdio() {
    return new SdCard(CardKind.SDIO, 0, null, false, false, Map.of());
  }

  /** Returns one of another type than its size suggests. It may be smaller than any real one. */
  public SdCard withType(Type type) {
    return with(CardKind.valueOf(type.name()), spec.writeThrough(), spec.writeProtected(), chosen);
  }

  /** Returns one whose writes change its image. The file is complete once the chip is closed. */
  public SdCard withWriteThrough() {
    return with(spec.kind(), true, spec.writeProtected(), chosen);
  }

  /** Returns one whose switch sets SDn_WP. As on a real card, only firmware heeds that. */
  public SdCard withWriteProtection() {
    return with(spec.kind(), spec.writeThrough(), true, chosen);
  }

  /** Returns one that takes another time for something. */
  public SdCard withLatency(Latency latency, Duration chipTime) {
    Map<Latency, Long> changed = new EnumMap<>(Latency.class);
    changed.putAll(chosen);
    changed.put(latency, Ticks.of(Sec2410.requireNotNegative(chipTime)));
    return with(spec.kind(), spec.writeThrough(), spec.writeProtected(), changed);
  }

  private SdCard with(
      CardKind kind, boolean writeThrough, boolean writeProtected, Map<Latency, Long> latencies) {
    return new SdCard(kind, spec.bytes(), spec.image(), writeThrough, writeProtected, latencies);
  }
}
