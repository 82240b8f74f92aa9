package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.image.Allowance;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.core.image.Placement;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A kind of board: what it can be given, and how one is built. */
public final class Blueprint {
  /** Wires a board, which is not yet powered on. */
  interface Wiring {
    Hardware build(Firmware firmware, Settings settings, Hardware.Host host);
  }

  /**
   * What a board has.
   *
   * @param rom every range at which its ROM appears
   * @param spiFlash likewise; empty if it has none
   * @param otp likewise, in an address space of its own
   */
  record Parts(
      List<Area> rom,
      List<Area> spiFlash,
      List<Area> otp,
      boolean uart,
      boolean cardSlot,
      Set<Parameter> parameters) {}

  final Wiring wiring;
  private final String name;
  private final Parts parts;
  private final Function<List<Image>, Firmware> loader;

  Blueprint(String name, Parts parts, Function<List<Image>, Firmware> loader, Wiring wiring) {
    this.name = name;
    this.parts = parts;
    this.loader = loader;
    this.wiring = wiring;
  }

  public static Blueprint sec2410() {
    return Sec2410Board.SEC2410;
  }

  public static Blueprint sec4410() {
    return Sec2410Board.SEC4410;
  }

  public static Blueprint bareM3() {
    return BareM3.BLUEPRINT;
  }

  public String name() {
    return name;
  }

  public Image readRom(Path file, Allowance allowance) {
    return readInto(parts.rom(), file, allowance);
  }

  public Image readSpiFlash(Path file, Allowance allowance) {
    require(!parts.spiFlash().isEmpty(), "SPI flash");
    return readInto(
        parts.spiFlash(), file, allowance, MemoryMap.SMALL_FLASH_SIZE, MemoryMap.SPI_FLASH.size());
  }

  public Image readOtp(Path file) {
    require(!parts.otp().isEmpty(), "OTP");
    return readInto(parts.otp(), file, new Allowance(), MemoryMap.OTP.size());
  }

  /** The first name of a pin that can select an SPI device. */
  public String spiChipSelect(String name) {
    require(!parts.spiFlash().isEmpty(), "SPI controller");
    String pin = Pads.firstName(name);
    if (!pin.matches("SPI_CEN|GPIO([0136-9]|[12][0-9]|3[01])")) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' cannot select an SPI device; use SPI_CEN, or GPIO0 to GPIO31 but for the bus's"
              + " own GPIO2, GPIO4 and GPIO5");
    }
    return pin;
  }

  public void requireCardSlot() {
    require(parts.cardSlot(), "card slot");
  }

  public void requireSdSlots() {
    require(parts.cardSlot(), "SD slot");
  }

  public void requireUart() {
    require(parts.uart(), "UART");
  }

  public Parameter parameter(String key) {
    return Parameter.named(key, parts.parameters(), name);
  }

  /** Checks that images fit the board together. */
  public Firmware load(List<Image> images) {
    return loader.apply(images);
  }

  /** Reads an image that must lie wholly in one memory. A raw file starts at its base. */
  private static Image readInto(
      List<Area> memory, Path file, Allowance allowance, int... savedSizes) {
    Image image = Images.readOrRaw(file, memory.get(0).base(), allowance, savedSizes);
    Placement.check(List.of(image), memory);
    return image;
  }

  private void require(boolean present, String part) {
    if (!present) {
      throw new IllegalArgumentException("the board " + name + " has no " + part);
    }
  }
}
