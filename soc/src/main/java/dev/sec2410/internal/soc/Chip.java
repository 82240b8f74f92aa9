package dev.sec2410.internal.soc;

import static dev.sec2410.internal.soc.MemoryMap.BUFFER_RAM;
import static dev.sec2410.internal.soc.MemoryMap.CODE_RAM;
import static dev.sec2410.internal.soc.MemoryMap.DATA_RAM;
import static dev.sec2410.internal.soc.MemoryMap.ROM;
import static dev.sec2410.internal.soc.MemoryMap.SPI_FLASH;
import static dev.sec2410.internal.soc.MemoryMap.UNUSED;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.bus.DefaultSlave;
import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.bus.Region;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.diagnostic.Diagnostics;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.register.Peripheral;
import dev.sec2410.internal.core.register.RegisterBank;
import dev.sec2410.internal.core.register.RegisterWindow;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.Stateful;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.peripherals.clock.ClockControl;
import dev.sec2410.internal.peripherals.clock.Gate;
import dev.sec2410.internal.peripherals.clock.ResetCause;
import dev.sec2410.internal.peripherals.gpio.GpioBlock;
import dev.sec2410.internal.peripherals.spi.FlashOptions;
import dev.sec2410.internal.peripherals.spi.SpiBus;
import dev.sec2410.internal.peripherals.timer.Timer;
import dev.sec2410.internal.peripherals.transport.Bridge;
import dev.sec2410.internal.soc.mount.Surroundings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/** The SEC2410 and its flash, wired as in the datasheet's figures 6.1 and 7.1. */
public final class Chip implements Stateful, AutoCloseable {
  private static final int BLOCK = 0x400;

  public final Scheduler time = new Scheduler();
  public final Bus bus = new Bus();
  public final CortexM3 cpu;
  final Injector faults;
  final Pads pads;
  final Blocks blocks;
  final MediaBlocks media;
  final Memory flash;
  final SpiBus spiBus;
  final SortedMap<Integer, Level> interruptLines = new TreeMap<>();

  private final Map<Area, Memory> memories = new LinkedHashMap<>();
  private final List<Peripheral> mounted = new ArrayList<>();
  private final Diagnostics diagnostics;
  private int vectorTable;
  private boolean randomRam;

  Chip(Settings settings, int flashSize, boolean hsic, IntConsumer trace, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    pads = new Pads(hsic, settings.get(Parameter.SPI_MHZ) == 60);
    flash = Memory.rom(flashSize);
    memories.put(SPI_FLASH, flash);
    spiBus = new SpiBus(time, pads.spi(), trace, diagnostics);
    populateSpiBus(settings);
    blocks = new Blocks(time, pads, spiBus, this::catchUpWithCore, settings, diagnostics);
    media = new MediaBlocks(time, bus, blocks, hsic, settings, diagnostics);
    cpu =
        new CortexM3(
            time,
            blocks.clocks.system(),
            bus,
            settings.core(Interrupts.COUNT),
            diagnostics,
            settings::engine);

    faults = new Injector(time, settings.seed, cpu::requestPause);
    cpu.offerFaults(faults);
    spiBus.offerFaults(faults);
    blocks.uart.offerFaults(faults, this::catchUpWithCore);
    blocks.otp.offerFaults(faults);
    blocks.aes.offerFaults(faults);
    blocks.clocks.oscillators().offerFaults(faults);

    mapCodeBuses();
    mapSystemBus();
    mapCrX32();
    mapEcSpb();
    mapCrAhb();
    setWaitStates(settings);
    connectInterrupts();
    connectClockAndResets(blocks.clocks);
  }

  private void populateSpiBus(Settings settings) {
    settings.spiDevices.forEach(
        (pin, factory) -> spiBus.attachDevice(pads.named(pin), factory, this::pauseCore));
    if (settings.hasFlash()) {
      spiBus.attachFlash(
          flash,
          new FlashOptions(
              settings.ticks(Parameter.FLASH_PROGRAM_US),
              settings.ticks(Parameter.FLASH_ERASE_US),
              settings.ticks(Parameter.FLASH_CHIP_ERASE_US),
              settings.get(Parameter.FLASH_WP_PIN) == 0));
    }
  }

  private void catchUpWithCore() {
    time.advanceTo(Math.min(cpu.time(), time.nextTime() - 1));
  }

  private void pauseCore() {
    cpu.requestPause();
  }

  private void connectInterrupts() {
    connect(Interrupts.WAKEUP, blocks.clocks.wakeUp().interrupt());
    connect(Interrupts.SMART_CARD, blocks.smartCard.interrupt());
    connect(Interrupts.UART, blocks.uart.interrupt());
    connect(Interrupts.AES_UNALIGNED_ACCESS, blocks.aes.unalignedInterrupt());
    connect(Interrupts.AES_UNDER_RUN, blocks.aes.underRunInterrupt());
    connect(Interrupts.AES_FIFO_OVERFLOW, blocks.aes.overflowInterrupt());
    connect(Interrupts.AES_RESIDUAL, blocks.aes.residualInterrupt());
    connect(Interrupts.OTP_READY, blocks.otp.interrupt());
    media.interrupts().forEach(this::connect);
    for (int n = 0; n < Timer.INSTANCES; n++) {
      connect(Interrupts.timer(n), blocks.timers.get(n).interrupt());
    }
    for (int pin = 0; pin < GpioBlock.PINS; pin++) {
      connect(Interrupts.gpio(pin), blocks.gpio.interrupt(pin));
    }
  }

  private void connect(int interrupt, Level line) {
    cpu.connect(interrupt, line);
    interruptLines.put(interrupt, line);
  }

  private void connectClockAndResets(ClockControl clocks) {
    cpu.stopClockOn(clocks.oscillators().stopRequest(), clocks.oscillators()::stop);
    cpu.rescuedWhile(blocks.watchdog.counting());
    cpu.resetRequest().onRise(() -> clocks.resets().request(ResetCause.SYSRESETREQ));
    clocks.resets().requested().onRise(cpu::requestPause);
  }

  private void mapCodeBuses() {
    mount(ROM, Memory.rom(ROM.size()));
    mount(CODE_RAM, Memory.ram(CODE_RAM.size()));
    mount(DATA_RAM, Memory.ram(DATA_RAM.size())).dataOnly();
    DefaultSlave.map(bus, UNUSED.name(), UNUSED.base(), UNUSED.base() + UNUSED.size(), diagnostics);
  }

  /** Blocks are reset in reverse order, so none sees its clock or pins go while it is busy. */
  private void mapSystemBus() {
    mount(0x6200_0400, blocks.clocks);
    gate(
        bus.map(SPI_FLASH.name(), SPI_FLASH.base(), MemoryMap.SPI_WINDOW_SIZE, blocks.spi.window()),
        Gate.SPI_CLK_EN);
    gate(mount(0x6100_0000, blocks.spi), Gate.SPI_CLK_EN);
    gate(mount(0x6100_BFFC, 4, blocks.spi.traceFifo()), Gate.SPI_CLK_EN);
    gate(mount(0x6200_0000, blocks.smartCard), Gate.SC_CLK_EN);
    absent(0x6200_0800, 0x300, "TEST");
    mounted.add(blocks.otp);
    blocks.otp.map(bus, 0x6200_0B00);
  }

  private void mapCrX32() {
    mount(0x4000_0800, blocks.gpio);
    mount(0x4000_0C00, media.bridge);
    gate(mount(0x4000_1000, media.fmdu), Gate.FMDU_CLK_EN);
    gate(mount(0x4000_1800, media.sd.get(0)), Gate.SDC1_CLK_EN);
    gate(mount(0x4000_2800, media.sd.get(1)), Gate.SDC2_CLK_EN);
    gate(mount(0x4000_2C00, media.sie), Gate.SIE_CLK_EN);
    gate(mount(0x4000_3000, blocks.aes), Gate.AES_CLK_EN);
    gate(mount(0x4000_3400, blocks.aes.keyTable()), Gate.AES_CLK_EN);
    gate(mount(0x4000_7C00, media.sie.phy()), Gate.SIE_CLK_EN);
  }

  private void mapEcSpb() {
    mount(0x4002_0400, blocks.watchdog);
    for (int n = 0; n < Timer.INSTANCES; n++) {
      gate(
          mount(0x4002_0C00 + n * Timer.WINDOW, Timer.WINDOW, blocks.timers.get(n)),
          Gate.TIMER_CLK_EN);
    }
    RegisterBank noMoreTimers = new RegisterBank("TIMERS", "The rest of the timers' window");
    gate(RegisterWindow.map(bus, 0x4002_0E00, 0x200, noMoreTimers, diagnostics), Gate.TIMER_CLK_EN);
    gate(mount(0x4002_4000, blocks.uart), Gate.UART_CLK_EN);
  }

  private void mapCrAhb() {
    gate(mount(BUFFER_RAM, blocks.bufferRam), Gate.AMBA_SRAM_EN);
    gate(
        bus.map("the buffer RAM's AES alias", 0x2000_8000, BUFFER_RAM.size(), blocks.aes.alias()),
        Gate.AMBA_SRAM_EN);
    mapSlave(0x2000_EC00, media.bridge.queues());
    gate(mapSlave(0x2000_F000, media.sie.queues()), Gate.SIE_CLK_EN);
    gate(mapSlave(0x2000_F400, media.fmdu.queues()), Gate.FMDU_CLK_EN);
    for (Region region : bus.regions()) {
      if (Integer.compareUnsigned(region.base() - Bridge.BASE, Bridge.SIZE) < 0) {
        region.sharedWhile(media.hasMasters, this::arbitrate);
      }
    }
  }

  /** A block's second bank, which the block resets and saves itself. */
  private Region mapSlave(int base, RegisterBank bank) {
    return RegisterWindow.map(bus, base, BLOCK, bank, diagnostics);
  }

  private int arbitrate() {
    catchUpWithCore();
    return media.bridge.admitProcessor();
  }

  private void setWaitStates(Settings settings) {
    bus.bridge(0x4000_0000, 0x1_0000, settings.get(Parameter.CR_X32_WAIT_STATES));
    bus.bridge(0x4002_0000, 0x1_0000, settings.get(Parameter.EC_SPB_WAIT_STATES));
    bus.bridge(0x2000_0000, 0x10_0000, settings.get(Parameter.CR_AHB_WAIT_STATES));
    bus.bridge(0x6100_0000, 0x200_0000, settings.get(Parameter.SYS_AHB_WAIT_STATES));
  }

  private Region mount(Area area, Memory memory) {
    memories.put(area, memory);
    return bus.map(area.name(), area.base(), memory);
  }

  private Region mount(int base, Peripheral block) {
    return mount(base, BLOCK, block);
  }

  private Region mount(int base, int size, Peripheral block) {
    mounted.add(block);
    return RegisterWindow.map(bus, base, size, block.registers(), diagnostics);
  }

  private Region absent(int base, int size, String name) {
    return RegisterWindow.mapUnmodelled(bus, base, size, name, diagnostics);
  }

  private void gate(Region region, Gate gate) {
    region.gatedBy(blocks.clocks.gate(gate));
  }

  /** What it offers to users' peripherals, on a board with a card slot. */
  Surroundings surroundings(Surroundings.Host host) {
    return new Surroundings(
        time, blocks.clocks.system(), bus, cpu, Interrupts.NAMES, pads.byName(), true, host);
  }

  /** Fills the memories, and starts the core. */
  void powerOn(Firmware firmware, Settings settings) {
    flash.fill((byte) 0xFF);
    Random noise = settings.ramNoise(settings.seed);
    randomRam = noise != null;
    memories.forEach((area, memory) -> firmware.powerOn(area, memory, noise));
    if (settings.otp != null) {
      burnOtp(settings.otp);
    }
    vectorTable = firmware.vectorTable();
    cpu.reset(vectorTable, 0);
  }

  /** Takes the ROM and the start of other firmware, for the next reset. */
  void bootFrom(Firmware firmware) {
    firmware.powerOn(ROM, Objects.requireNonNull(memories.get(ROM)), null);
    vectorTable = firmware.vectorTable();
  }

  private void burnOtp(Image contents) {
    ByteBuffer rows = ByteBuffer.wrap(blocks.otp.image());
    contents.segments().forEach(segment -> rows.put(segment.address(), segment.bytes()));
    blocks.otp.load(rows.array());
  }

  /** Resets every block and the core, between runs. Memories keep their contents. */
  void reset(ResetKind kind, long ticks) {
    for (int i = mounted.size() - 1; i >= 0; i--) {
      mounted.get(i).reset(kind);
    }
    pads.latchSpeed();
    cpu.reset(vectorTable, ticks);
  }

  /** Starts afresh after some ticks, but for what the ROM, the flash and the OTP hold. */
  void losePower(Firmware firmware, long ticks, Noise noise) {
    spiBus.losePower(noise);
    blocks.otp.losePower(noise);
    reset(ResetKind.HARD, 0);
    Random contents = randomRam ? new Random(noise.nextLong()) : null;
    memories.forEach(
        (area, memory) -> {
          if (memory.isWritable()) {
            firmware.powerOn(area, memory, contents);
          }
        });
    cpu.reset(vectorTable, ticks);
  }

  @Override
  public void exchange(State state) {
    state.part("SPI bus", spiBus); // First, as a user's device may refuse.
    state.part("time", time);
    state.part("cpu", cpu);
    memories.forEach((area, memory) -> state.part(area.name(), memory));
    mounted.forEach(block -> state.part(block.registers().name(), block));
    state.part("pads", pads);
    state.part("XFER_ACTIVE", blocks.transferActive);
    state.part("CR_AHB.shared", media.hasMasters);
    state.part("SC_CLK", blocks.contacts.clk());
    state.part("faults", faults);
    vectorTable = state.field("vectorTable", vectorTable);
    randomRam = state.field("randomRam", randomRam);
  }

  @Override
  public void close() {
    cpu.close();
  }
}
