package dev.sec2410;

import dev.sec2410.internal.core.time.Ticks;
import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.UsbFailure;
import dev.sec2410.internal.peripherals.usbhost.client.ClientState;
import dev.sec2410.internal.peripherals.usbhost.client.UsbClient;
import dev.sec2410.internal.peripherals.usbhost.client.Waiting;
import dev.sec2410.internal.soc.usbip.UsbIpSession;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs one chip for the software of its USB host. */
final class UsbControl implements Waiting {
  private static final String GOAL = "the USB device";

  /** What USB 2.0 allows a request (9.2.6.1). */
  private static final long USUAL_TIMEOUT = 5 * Ticks.PER_SECOND;

  final ClientState state = new ClientState();
  final Sec2410 chip;

  private @Nullable HostController controller;
  private @Nullable BooleanSupplier awaited;

  UsbControl(Sec2410 chip) {
    this.chip = chip;
  }

  /** Refuses a board without one. */
  HostController controller() {
    if (controller == null) {
      controller = chip.machine.part(HostController.class, "USB port");
      controller.onCompletion(transfer -> notice());
      controller.port().onChange(this::notice);
      controller.bringUp().onChange(this::bringUpChanged);
    }
    return controller;
  }

  private void notice() {
    if (awaited != null && awaited.getAsBoolean()) {
      chip.machine.cpu.requestPause();
    }
  }

  /** A failure that no call waits for would go unnoticed. The USB/IP server tells it itself. */
  private void bringUpChanged() {
    BringUp bringUp = controller().bringUp();
    if (bringUp.phase() == BringUp.Phase.FAILED
        && awaited == null
        && !chip.machine.observers.isMuted()
        && !chip.machine.outside.has(UsbIpSession.class)) {
      LoggerFactory.getLogger(UsbHost.class)
          .warn("The USB host could not enumerate the device. {}", bringUp.failure());
    }
    notice();
  }

  /** A client whose transfers each have the usual time-out, or a limit that is less. */
  UsbClient client(long limit) {
    state.timeoutTicks = Math.min(USUAL_TIMEOUT, limit);
    return new UsbClient(controller(), this, state);
  }

  /** Makes a call that may run the chip, and fails by a {@link UsbException}. */
  <T> T call(@Nullable Duration timeout, Function<UsbClient, T> action) {
    chip.control.requireIdle();
    UsbClient client = client(Ticks.of(chip.control.defaultLimit()));
    if (timeout != null) {
      state.timeoutTicks = Ticks.of(timeout);
    }
    try {
      return action.apply(client);
    } catch (UsbFailure failure) {
      throw UsbException.of(failure, chip.control.outcomes);
    } catch (RunException ended) {
      throw UsbException.of(ended);
    }
  }

  @Override
  public long now() {
    return chip.cycles();
  }

  @Override
  public boolean until(BooleanSupplier condition, long deadline) {
    awaited = condition;
    try {
      return chip.control.tryUntil(
          GOAL, deadline, tick -> chip.machine.waits.runToNotice(condition, tick));
    } finally {
      awaited = null;
    }
  }

  @Override
  public void change(Runnable change, int bytes) {
    chip.machine.changes.make(change, bytes);
  }

  @Override
  public byte[] keep(byte[] bytes) {
    return chip.machine.debugger().isPresent() ? bytes.clone() : bytes;
  }
}
