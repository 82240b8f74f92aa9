package dev.sec2410;

import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.Peripheral;
import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.image.Allowance;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.ImageException;
import dev.sec2410.internal.core.image.Images;
import dev.sec2410.internal.peripherals.uart.LineFormat;
import dev.sec2410.internal.soc.Blueprint;
import dev.sec2410.internal.soc.Firmware;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Parameter;
import dev.sec2410.internal.soc.Settings;
import dev.sec2410.internal.soc.mount.Site;
import dev.sec2410.internal.soc.outside.RealTime;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The images and settings of a chip. Images are read and checked as they are named, and {@link
 * #build} may be called any number of times.
 *
 * <p>An SEC2410's start is chosen by address. If an image supplies address 0, it is the ROM.
 * Otherwise, if one supplies 0x20000, the core starts from the vector table there, as after a
 * debugger's load. Otherwise the built-in boot ROM looks for an image in the SPI flash and on the
 * SD cards.
 *
 * <p>Naming a part or a parameter that the {@link Board} lacks is an {@link
 * IllegalArgumentException}.
 */
public final class Sec2410Builder {
  private final Blueprint blueprint;
  private final List<Image> images = new ArrayList<>();
  private final List<Image> symbolFiles = new ArrayList<>();
  private final Allowance allowance = new Allowance();
  private final Settings settings = new Settings();
  private Optional<Duration> limit = Optional.empty();
  private boolean realtime;

  Sec2410Builder(Blueprint blueprint) {
    this.blueprint = blueprint;
    engine(Engine.byDefault());
  }

  /**
   * Adds an ELF, Intel HEX or S-record file, at the addresses that it gives.
   *
   * @throws BadImageException as every method that takes an image does, if it cannot be used
   */
  public Sec2410Builder firmware(Path file) {
    return add(() -> Images.read(file, allowance));
  }

  /** Adds a raw binary file at an address. */
  public Sec2410Builder firmware(Path file, int address) {
    return add(() -> Images.readRaw(file, address, allowance));
  }

  /** Adds bytes at an address. */
  public Sec2410Builder firmware(byte[] bytes, int address) {
    return add(() -> Images.raw("the bytes at " + Words.hex(address), address, bytes));
  }

  /** Adds the contents of the ROM: any image format, raw from its start. */
  public Sec2410Builder rom(Path file) {
    return add(() -> blueprint.readRom(file, allowance));
  }

  /**
   * Adds the contents of the SPI flash: any image format, raw from its start. The rest is erased.
   */
  public Sec2410Builder spi(Path file) {
    return add(() -> blueprint.readSpiFlash(file, allowance));
  }

  /**
   * Adds the symbols and debug information of an ELF file, as for the firmware in a packed image.
   * None of its bytes load, and it has no say in where the core starts.
   *
   * @throws BadImageException if it is no ELF file, or is stripped
   */
  public Sec2410Builder symbols(Path file) {
    symbolFiles.add(admit(() -> Images.readSymbols(file, allowance)));
    return this;
  }

  /** Sets the contents of the OTP: any image format, raw from its start. The rest is blank. */
  public Sec2410Builder otp(Path file) {
    settings.otp = checked(() -> blueprint.readOtp(file));
    return this;
  }

  /**
   * Puts a card in the slot, where it is at power-on. Each chip takes its own from the factory, as
   * a restore may too, so it must give the same kind of card each time.
   */
  public Sec2410Builder card(Supplier<VirtualCard> factory) {
    blueprint.requireCardSlot();
    settings.card = VirtualCard.adapt(factory);
    return this;
  }

  /** Puts the card of a file in the slot, as {@link VirtualCard#read} reads it. */
  public Sec2410Builder card(Path file) {
    VirtualCard card = VirtualCard.read(file);
    return card(() -> card);
  }

  /** Puts a card in the slot SD1, where it is at power-on. */
  public Sec2410Builder sd1(SdCard card) {
    return sd(1, card);
  }

  /** Puts a card in the slot SD2, likewise. */
  public Sec2410Builder sd2(SdCard card) {
    return sd(2, card);
  }

  private Sec2410Builder sd(int slot, SdCard card) {
    blueprint.requireSdSlots();
    settings.sdCards.put(slot, card.spec);
    return this;
  }

  /**
   * Sets the chip time after which a wait without a limit of its own gives up: 10 s by default, and
   * never while a {@link UartServer} is attached.
   */
  public Sec2410Builder limit(Duration chipTime) {
    limit = Optional.of(Sec2410.requireNotNegative(chipTime));
    return this;
  }

  /**
   * Keeps chip time from running ahead of the host's, for outside clients. It changes no cycle. If
   * the host is too slow, the logger {@code dev.sec2410.RealTime} warns once.
   */
  public Sec2410Builder realtime() {
    realtime = true;
    return this;
  }

  /**
   * Sets one of the chip parameters that docs/fidelity.md lists.
   *
   * @throws IllegalArgumentException for an unknown name, or a value out of range
   */
  public Sec2410Builder set(String name, String value) {
    Parameter parameter = blueprint.parameter(name);
    settings.parameters.put(parameter, parameter.parse(value));
    return this;
  }

  /**
   * Chooses what executes instructions, in place of the {@linkplain Engine default}. {@link
   * Sec2410#engine} tells whether Unicorn could be loaded.
   */
  public Sec2410Builder engine(Engine engine) {
    settings.prefersUnicorn = engine.equals(Engine.UNICORN);
    return this;
  }

  /** Sets the seed of all randomness: 0 by default. */
  public Sec2410Builder seed(long seed) {
    settings.seed = seed;
    return this;
  }

  /** Makes the first diagnostic about misuse of the chip end the run as failed. */
  public Sec2410Builder strict() {
    settings.strict = true;
    return this;
  }

  /** Lets diagnostics of these names pass in a {@link #strict} run. */
  public Sec2410Builder allow(String... names) {
    settings.allowed.addAll(List.of(names));
    return this;
  }

  /** Makes a lockup reset the chip, as on silicon. By default it ends the run as crashed. */
  public Sec2410Builder resetOnLockup() {
    settings.resetOnLockup = true;
    return this;
  }

  /**
   * Fixes the line settings of the host's terminal, so that a UART set otherwise garbles data. By
   * default the terminal is always set as the UART is.
   *
   * @param format such as {@code 115200} or {@code 9600,7E2}
   */
  public Sec2410Builder terminal(String format) {
    blueprint.requireUart();
    settings.terminal = LineFormat.parse(format);
    return this;
  }

  /**
   * Puts a device of your own on the SPI pins. Each chip takes its own instance from the factory.
   *
   * @param chipSelectPin {@code SPI_CEN}, where it replaces the flash, also for execute-in-place;
   *     or such as {@code GPIO7}, where it shares the bus and is selected while that pin is low
   * @throws IllegalArgumentException if the pin is none of those, or has a device already
   */
  public Sec2410Builder spiDevice(String chipSelectPin, Supplier<? extends SpiDevice> factory) {
    String pin = blueprint.spiChipSelect(chipSelectPin);
    if (settings.spiDevices.containsKey(pin)) {
      throw new IllegalArgumentException(pin + " has an SPI device already");
    }
    settings.spiDevices.put(pin, SpiDeviceAdapter.factory(pin, factory));
    return this;
  }

  /**
   * Mounts a peripheral of your own on the System bus. Each chip calls the factory once, for an
   * instance of its own. {@link #build} refuses a name, addresses or an interrupt that the board
   * has in use, and whatever the factory declares wrongly.
   *
   * @param name such as {@code ADC}, by which its registers, pins and interrupt are known
   * @param address a multiple of 4, from 0x20000000 to 0xDFFFFFFF
   * @param size in bytes: a multiple of 4, up to 1 MiB
   * @param interrupt a line of the NVIC that nothing else uses; docs/hardware.md lists them
   */
  public Sec2410Builder peripheral(
      String name,
      int address,
      int size,
      int interrupt,
      Function<Mount, ? extends Peripheral> factory) {
    return mount(
        new Site(
            name, address, size, OptionalInt.of(interrupt), PeripheralAdapter.factory(factory)));
  }

  /** As {@link #peripheral(String, int, int, int, Function)}, without an interrupt line. */
  public Sec2410Builder peripheral(
      String name, int address, int size, Function<Mount, ? extends Peripheral> factory) {
    return mount(
        new Site(name, address, size, OptionalInt.empty(), PeripheralAdapter.factory(factory)));
  }

  private Sec2410Builder mount(Site site) {
    settings.peripherals.add(site);
    return this;
  }

  /**
   * Also passes the firmware's output to a stream, as it is printed. The stream is never closed.
   */
  public Sec2410Builder console(OutputStream stream) {
    settings.console = stream;
    return this;
  }

  /**
   * Feeds the UART and semihosting from a stream such as standard input, as its bytes arrive. When
   * they do depends on the host; {@link Sec2410#sendInput} is the repeatable way.
   */
  public Sec2410Builder liveInput(InputStream stream) {
    settings.liveInput = stream;
    return this;
  }

  /** Lets semihosting use the files under a folder. By default the firmware reaches no file. */
  public Sec2410Builder semihostingDir(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException(folder + ": there is no such folder");
    }
    settings.hostFolder = folder;
    return this;
  }

  /** Sets the command line that semihosting gives the C library: {@code firmware} by default. */
  public Sec2410Builder semihostingArgs(String commandLine) {
    settings.commandLine = commandLine;
    return this;
  }

  /**
   * Builds a chip that has just been powered on, and has executed nothing.
   *
   * @throws BadImageException if the images overlap or do not fit the chip's memories
   */
  public Sec2410 build() {
    Firmware firmware = checked(() -> blueprint.load(images)).withSymbolsOf(symbolFiles);
    Machine machine = new Machine(blueprint, settings, firmware);
    if (realtime) {
      machine.outside.add(new RealTime(machine));
    }
    return new Sec2410(
        machine,
        settings.runsOnUnicorn() ? Engine.UNICORN : Engine.JVM,
        limit,
        Optional.ofNullable(settings.card));
  }

  private Sec2410Builder add(Supplier<Image> reader) {
    images.add(admit(reader));
    return this;
  }

  private Image admit(Supplier<Image> reader) {
    return checked(() -> allowance.admit(reader));
  }

  private static <T> T checked(Supplier<T> action) {
    try {
      return action.get();
    } catch (ImageException error) {
      throw new BadImageException(error);
    }
  }
}
