package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Bus;
import dev.sec2410.internal.core.cpu.CortexM3;
import dev.sec2410.internal.core.fault.Injector;
import dev.sec2410.internal.core.fault.Noise;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.signal.Drive;
import dev.sec2410.internal.core.signal.Level;
import dev.sec2410.internal.core.signal.Wire;
import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.time.Scheduler;
import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.Blame;
import dev.sec2410.internal.peripherals.clock.Gate;
import dev.sec2410.internal.peripherals.clock.ResetCause;
import dev.sec2410.internal.peripherals.clock.ResetControl;
import dev.sec2410.internal.peripherals.clock.SimulationControl;
import dev.sec2410.internal.peripherals.uart.Terminal;
import dev.sec2410.internal.peripherals.uart.Uart;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.HostOptions;
import dev.sec2410.internal.smartcard.card.Slot;
import dev.sec2410.internal.smartcard.contact.Contacts;
import dev.sec2410.internal.soc.mount.Sockets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;

/** The {@link Chip} on a test bench, with a terminal, card slots and an eye on SIMULATION_CTL. */
final class Sec2410Board implements Hardware {
  static final Blueprint SEC2410 = blueprint("sec2410", false);
  static final Blueprint SEC4410 = blueprint("sec4410", true);

  /** A full transmit FIFO empties within this at 50 baud. */
  private static final long LONGEST_DRAIN = 5 * Ticks.PER_SECOND;

  private final Firmware firmware;
  private final Host host;
  private final boolean hasFlash;
  private final Chip chip;
  private final Sockets sockets;
  private final ResetControl resets;
  private final PinBench pins;
  private final Terminal terminal;
  private final Contacts contacts;
  private final Slot slot;
  private final SdSlots sdSlots;
  private final HostController usbHost;
  private final BoardFaults boardFaults;
  private final BootWatch boot;
  private final Wire fromTerminal = new Wire("the terminal's output");
  private long drainedUntil;

  private static Blueprint blueprint(String name, boolean hsic) {
    return new Blueprint(
        name,
        new Blueprint.Parts(
            List.of(MemoryMap.ROM),
            List.of(MemoryMap.SPI_FLASH),
            List.of(MemoryMap.OTP),
            true,
            true,
            Set.of(Parameter.values())),
        Sec2410Images::load,
        (firmware, settings, host) -> new Sec2410Board(firmware, settings, hsic, host));
  }

  private Sec2410Board(Firmware firmware, Settings settings, boolean hsic, Host host) {
    this.firmware = firmware;
    this.host = host;
    hasFlash = settings.hasFlash();
    if (!hasFlash && firmware.segmentsIn(MemoryMap.SPI_FLASH).findAny().isPresent()) {
      throw new IllegalArgumentException(
          "an image has bytes for the SPI flash, whose place the device on SPI_CEN has taken");
    }
    chip = new Chip(settings, Sec2410Images.flashSize(firmware), hsic, host::print, host);
    sockets = new Sockets(settings.peripherals, chip.surroundings(host));
    chip.interruptLines.putAll(sockets.interruptLines());
    resets = chip.blocks.clocks.resets();
    pins = new PinBench(chip.time, chip.cpu::requestPause);
    Map<String, Wire> wires = sockets.pins();
    wires.forEach((name, wire) -> pins.addPin(name, wire, host));
    for (int n = 0; n < chip.blocks.timers.size(); n++) {
      pins.addSignal("TOUT" + n, chip.blocks.timers.get(n).output());
    }
    terminal =
        new Terminal(
            chip.time,
            chip.pads.named("UART_TX"),
            fromTerminal,
            chip.blocks.uart,
            settings.terminal,
            host::printFromUart,
            Uart.excusingClock(host, chip.blocks.clocks.oscillators()::hasPllFailed));
    plugInTerminal();
    contacts = sockets.slot().map(taken -> taken.contacts).orElse(chip.blocks.contacts);
    slot =
        new Slot(
            chip.time,
            contacts,
            Objects.requireNonNull(wires.get("SC_PSNT_N")),
            chip.cpu::requestPause,
            Blame.excusing(
                sockets.forCards(host),
                chip.blocks.clocks.oscillators()::hasPllFailed,
                Slot.CLOCK_RATE));
    slot.recorder().onResponse(chip.cpu::requestPause);
    slot.offerFaults(chip.faults, Objects.requireNonNull(wires.get("VAR_CRD_PWR")));
    sdSlots = new SdSlots(chip, settings, host);
    usbHost =
        new HostController(
            chip.time, chip.media.sie.device(), chip.pads.named("VBUS_DET"), hostOptions(settings));
    usbHost.offerFaults(chip.faults);
    boardFaults = new BoardFaults(chip.time, wires, chip.faults, this::losePower);
    fillSlots(settings);
    boot = new BootWatch(firmware, chip, host);
    Level endOfTest = chip.blocks.clocks.simulation().end();
    endOfTest.onChange(high -> host.end(boot.ending().orElseGet(this::endOfTest)));
  }

  private static HostOptions hostOptions(Settings settings) {
    HostOptions usual = HostOptions.DEFAULT;
    return new HostOptions(
        usual.speed(),
        settings.ticks(Parameter.HOST_DEBOUNCE_US),
        settings.ticks(Parameter.HOST_RESET_US),
        usual.resumeTicks(),
        settings.ticks(Parameter.HOST_RECOVERY_US),
        usual.addressTicks(),
        usual.requestTicks(),
        settings.ticks(Parameter.HOST_LATENCY_US),
        settings.ticks(Parameter.HOST_RETRY_US));
  }

  /** A user's factory or image may fail, and nobody else could close the chip then. */
  private void fillSlots(Settings settings) {
    try {
      slot.powerOn(settings.card);
      sdSlots.fill(settings);
    } catch (RuntimeException | Error failure) {
      chip.close();
      throw failure;
    }
  }

  private void losePower(long ticks, Noise noise) {
    sdSlots.losePower(noise);
    sockets.losePowerAround(
        () -> chip.losePower(firmware, Math.max(ticks, resets.pinTicks()), noise), ticks);
    host.powerWasLost(ticks);
  }

  /** The terminal gives way to a test that drives or pulls UART_RX, which is GPIO12 too. */
  private void plugInTerminal() {
    Wire.Driver lead = chip.pads.named("UART_RX").driver("the terminal");
    Level displaced = pins.named("UART_RX").taken();
    Level.Listener follow =
        high -> lead.set(displaced.isHigh() ? Drive.RELEASED : Drive.of(fromTerminal.isHigh()));
    fromTerminal.onChange(follow);
    displaced.onChange(follow);
    follow.changed(true);
  }

  @Override
  public CortexM3 cpu() {
    return chip.cpu;
  }

  @Override
  public Bus bus() {
    return chip.bus;
  }

  @Override
  public Scheduler time() {
    return chip.time;
  }

  @Override
  public Injector faults() {
    return chip.faults;
  }

  @Override
  public InputQueue input() {
    return new TerminalQueue();
  }

  @Override
  public PinBench pins() {
    return pins;
  }

  @Override
  public Sockets sockets() {
    return sockets;
  }

  @Override
  public Stream<Object> parts() {
    return Stream.of(slot, sdSlots, usbHost, boot, terminal, chip.blocks.spi, contacts.clk());
  }

  @Override
  public SortedMap<Integer, Level> interruptLines() {
    return chip.interruptLines;
  }

  @Override
  public Optional<byte[]> image(Store store) {
    return switch (store) {
      case SPI_FLASH -> hasFlash ? Optional.of(chip.flash.copy()) : Optional.empty();
      case OTP -> Optional.of(chip.blocks.otp.image());
    };
  }

  @Override
  public Area stackRam() {
    return MemoryMap.DATA_RAM;
  }

  @Override
  public void powerOn(Settings settings) {
    chip.powerOn(firmware, settings);
    sockets.powerOn();
  }

  @Override
  public void followFirmware() {
    chip.bootFrom(firmware);
  }

  @Override
  public void requestLockupReset() {
    resets.request(ResetCause.LOCKUP);
  }

  @Override
  public Optional<String> requestedReset() {
    return resets.requested().isHigh() && !hasResetPinChanged()
        ? Optional.of(resets.cause().name())
        : Optional.empty();
  }

  @Override
  public void resetAsRequested() {
    sockets.resetAround(() -> chip.reset(resets.kind(), resets.ticks()));
  }

  @Override
  public boolean hasResetPinChanged() {
    return resets.requested().isHigh() && resets.cause() == ResetCause.RESET_N;
  }

  @Override
  public boolean resetByPin() {
    sockets.resetAround(() -> chip.reset(ResetKind.HARD, resets.pinTicks()));
    return chip.pads.reset.isHigh();
  }

  @Override
  public void drainOutput() {
    drainedUntil = 0;
    if (isPrinting()) {
      sockets.withoutUsersCode(
          () -> chip.spiBus.withoutDevices(() -> slot.withoutUsersCode(this::printAndGoBack)));
    }
  }

  @Override
  public long drainedUntil() {
    return drainedUntil;
  }

  private void printAndGoBack() {
    SavedState atTheEnd = SavedState.of(this);
    pins.withoutTheTest(this::finishPrinting);
    drainedUntil = chip.time.now();
    atTheEnd.restoreInto(this);
  }

  private void finishPrinting() {
    long limit = chip.time.now() + LONGEST_DRAIN;
    while (isPrinting() && chip.time.nextTime() <= limit) {
      chip.time.advanceTo(chip.time.nextTime());
    }
  }

  private boolean isPrinting() {
    return chip.blocks.uart.isTransmitting()
        || terminal.isReceiving()
        || chip.blocks.spi.isSending();
  }

  @Override
  public void rethrow() {
    sockets.rethrow();
    pins.rethrow();
    chip.spiBus.rethrow();
    slot.rethrow();
    sdSlots.rethrow();
  }

  private Ending endOfTest() {
    SimulationControl control = chip.blocks.clocks.simulation();
    if (control.hasFailed()) {
      return new Ending(
          Ending.Kind.EXITED,
          1,
          host.narrator().faultInHand()
              + "The firmware exited with a failure: it set SIMULATION_CTL.FW_ERROR"
              + (control.userBits() == 0 ? "." : ", with USER_DEF = " + control.userBits() + "."));
    }
    return new Ending(Ending.Kind.EXITED, 0, "The firmware ended its test through SIMULATION_CTL.");
  }

  @Override
  public String remarkOnPosition() {
    if (!chip.pads.reset.isHigh()) {
      return ", held in reset by RESET_N.";
    } else if (!chip.blocks.clocks.running().isHigh()) {
      return ", with every clock stopped (P3)."
          + (chip.blocks.clocks.wakeUp().canLeaveSuspend()
              ? ""
              : " WU_FM_MSK masks the pins and the USB, so only a reset can end that.");
    }
    return (cpu().isAsleep() && chip.blocks.uart.waitsForInputInterrupt()
            ? "; UART input would wake it."
            : ".")
        + (chip.blocks.uart.isInterruptCutOff()
            ? " The UART has an interrupt, which MCR.OUT2 keeps from the core."
            : "")
        + ((chip.blocks.clocks.gate(Gate.SC_CLK_EN).isHigh() || sockets.slot().isPresent())
                && !slot.isOccupied()
            ? " The card slot is empty."
            : "")
        + boot.remark();
  }

  @Override
  public String doubt() {
    return Sec2410Images.doubt(firmware);
  }

  @Override
  public void exchange(State state) {
    state.part("sd", sdSlots::check); // First, as an image or a user's handler may refuse.
    state.part("card", slot);
    state.part("peripherals", sockets);
    chip.exchange(state);
    state.part("sd", sdSlots);
    state.part("USB host", usbHost);
    state.part("terminal", terminal);
    state.part("fromTerminal", fromTerminal);
    state.part("pins", pins);
    state.part("boardFaults", boardFaults);
  }

  @Override
  public void close() {
    try {
      sdSlots.close();
    } finally {
      chip.close();
    }
  }

  /** The terminal sends its queue to the UART, unless a semihosting read takes a byte first. */
  private final class TerminalQueue implements InputQueue {
    @Override
    public void add(byte[] bytes) {
      terminal.send(bytes);
    }

    @Override
    public int size() {
      return terminal.queued();
    }

    @Override
    public int take() {
      return terminal.takeQueued();
    }

    @Override
    public boolean wouldInterrupt() {
      return chip.blocks.uart.waitsForInputInterrupt();
    }
  }
}
