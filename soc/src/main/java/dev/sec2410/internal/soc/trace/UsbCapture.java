package dev.sec2410.internal.soc.trace;

import dev.sec2410.internal.peripherals.usbhost.HostController;
import dev.sec2410.internal.peripherals.usbhost.PcapWriter;
import dev.sec2410.internal.peripherals.usbhost.Transfer;
import dev.sec2410.internal.peripherals.usbhost.TransferObserver;
import dev.sec2410.internal.soc.Machine;
import dev.sec2410.internal.soc.Observer;
import dev.sec2410.internal.soc.Observers;
import dev.sec2410.internal.soc.TextOutput;

/** Streams the USB host's transfers to a pcap file. */
public final class UsbCapture implements Observer, TransferObserver {
  private final Observers observers;
  private final HostController host;
  private final TextOutput output;
  private final PcapWriter writer;

  public UsbCapture(Machine machine, TextOutput output) {
    this.output = output;
    observers = machine.observers;
    host = machine.part(HostController.class, "USB port");
    writer = new PcapWriter(output.asStream());
    host.observe(this);
  }

  @Override
  public boolean hearsCore() {
    return false;
  }

  @Override
  public boolean hearsInstructions() {
    return false;
  }

  @Override
  public void submitted(Transfer transfer) {
    if (!observers.isMuted()) {
      writer.submitted(transfer);
    }
  }

  @Override
  public void ended(Transfer transfer) {
    if (!observers.isMuted()) {
      writer.ended(transfer);
    }
  }

  @Override
  public void paused() {
    output.check();
  }

  @Override
  public void stopped() {
    host.remove(this);
    output.finish();
  }
}
