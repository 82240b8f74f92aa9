package dev.sec2410.internal.soc.usbip;

import dev.sec2410.internal.peripherals.usbhost.BringUp;
import dev.sec2410.internal.peripherals.usbhost.Descriptors;
import dev.sec2410.internal.peripherals.usbhost.Setup;
import dev.sec2410.internal.peripherals.usbhost.Transfer;
import dev.sec2410.internal.peripherals.usbhost.TransferStatus;
import dev.sec2410.internal.peripherals.usbhost.TransferType;
import dev.sec2410.internal.soc.outside.UsbInput;
import dev.sec2410.internal.soc.outside.UsbStep;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client that has imported the device, and its transfers. */
final class Attachment {
  /** No more commands are read while the client leaves so much unread. */
  private static final int MOST_BACKLOG = 1 << 20;

  private static final int MOST_COMMANDS_PER_LOOK = 256;

  // What Linux's usb_submit_urb gives for an unknown endpoint, a wrong type and a wrong SETUP.
  private static final int ENOENT = -2;
  private static final int EINVAL = -22;
  private static final int EBADR = -53;

  // SetPortFeature(PORT_RESET), of USB 2.0, 11.24.2.
  private static final int TO_PORT = 0x23;
  private static final int PORT_RESET = 4;

  // Linux reads these on either side of a port reset that it keeps to itself (hub_port_init).
  private static final Setup BEFORE_RESET = Setup.getDescriptor(Descriptors.DEVICE, 0, 0, 64);
  private static final Setup AFTER_RESET = Setup.getDescriptor(Descriptors.DEVICE, 0, 0, 18);

  private static final class Pending {
    final Command submission;
    final long number;
    @Nullable Command unlink;

    Pending(Command submission, long number) {
      this.submission = submission;
      this.number = number;
    }
  }

  final Connection connection;
  private final UsbInput input;
  private final int deviceId;
  private final Map<Integer, Pending> bySeqnum = new HashMap<>();
  private final Map<Long, Pending> byNumber = new HashMap<>();

  /** A submission whose data is still to come, and how many isochronous packets it has. */
  private @Nullable Command begun;

  private int packets;
  private @Nullable Runnable afterReset;
  private boolean hasConfigured;
  private boolean expectsReset;
  private boolean hasWarned;
  private boolean isBehind;

  Attachment(Connection connection, UsbInput input) {
    this.connection = connection;
    this.input = input;
    deviceId = Caller.BUS << 16 | input.host.address();
  }

  /** Carries out the commands that have come. They wait while the device is being enumerated. */
  void serve() throws IOException {
    int left = MOST_COMMANDS_PER_LOOK;
    while (left > 0 && isReady() && next()) {
      left--;
    }
    isBehind = left == 0;
    connection.flush();
  }

  /** Whether the last look left commands unread, behind which the client may have hung up. */
  boolean isBehind() {
    return isBehind;
  }

  private boolean isReady() {
    return input.host.bringUp().phase() == BringUp.Phase.CONFIGURED
        && connection.backlog() < MOST_BACKLOG;
  }

  private boolean next() throws IOException {
    if (afterReset != null) {
      afterReset.run();
      afterReset = null;
      return true;
    } else if (begun == null) {
      return begin();
    }
    Command command = begun;
    byte[] rest = connection.takeRest(command.written() + packets * Command.BYTES_PER_PACKET);
    if (rest == null) {
      return false;
    }
    begun = null;
    if (packets > 0) {
      refuseIsochronous(command, ByteBuffer.wrap(rest).position(command.written()));
    } else if (command.isControl()) {
      control(command, rest);
    } else {
      bulkOrInterrupt(command, rest);
    }
    return true;
  }

  private boolean begin() throws IOException {
    ByteBuffer header = connection.takeStart(Command.BYTES);
    if (header == null) {
      return false;
    }
    Command command = Command.parse(header, deviceId);
    if (command.unlinks()) {
      unlink(command);
      return true;
    }
    Command.require(
        !bySeqnum.containsKey(command.seqnum()), "seqnum %d is pending already", command.seqnum());
    if (!input.hasRoomFor(command.length())) {
      throw new ProtocolException("it has more than 1,024 transfers or 32 MiB pending");
    }
    TransferType type = input.host.typeOf(command.endpoint());
    packets = type == null || type == TransferType.ISOCHRONOUS ? Math.max(command.packets(), 0) : 0;
    Command.require(
        packets <= Command.MOST_PACKETS, "%d isochronous packets are more than 1,024", packets);
    begun = command;
    return true;
  }

  private void control(Command command, byte[] data) {
    Setup setup = command.setup();
    boolean followsReset = expectsReset && setup.equals(AFTER_RESET) && byNumber.isEmpty();
    expectsReset = hasConfigured && setup.equals(BEFORE_RESET);
    if (setup.length() != command.length()
        || (setup.length() > 0 && setup.isIn() != command.isIn())) {
      answer(command, EBADR);
    } else if (is(setup, Setup.DEVICE, Setup.SET_ADDRESS)) {
      answer(command, 0);
    } else if (is(setup, TO_PORT, Setup.SET_FEATURE) && setup.value() == PORT_RESET) {
      reset(() -> answer(command, 0));
    } else if (followsReset) {
      reset(() -> submitControl(command, data));
    } else {
      hasConfigured |= is(setup, Setup.DEVICE, Setup.SET_CONFIGURATION);
      submitControl(command, data);
    }
  }

  private static boolean is(Setup setup, int requestType, int request) {
    return setup.requestType() == requestType && setup.request() == request;
  }

  private void reset(Runnable then) {
    hasConfigured = false;
    afterReset = then;
    input.enter(new UsbStep.Enumerate());
  }

  private void submitControl(Command command, byte[] data) {
    Setup setup = command.setup();
    byte[] bytes =
        ByteBuffer.allocate(Setup.BYTES + data.length).put(setup.bytes()).put(data).array();
    submit(command, TransferType.CONTROL, setup.requestType() & Setup.IN, bytes);
  }

  private void bulkOrInterrupt(Command command, byte[] data) {
    expectsReset = false;
    TransferType type = input.host.typeOf(command.endpoint());
    if (type == TransferType.BULK || type == TransferType.INTERRUPT) {
      submit(command, type, command.endpoint(), data);
    } else {
      answer(command, type == null ? ENOENT : EINVAL);
    }
  }

  private void submit(Command command, TransferType type, int endpoint, byte[] bytes) {
    UsbStep step = new UsbStep.Submit(type, endpoint, command.length(), command.isStrict(), bytes);
    Pending pending = new Pending(command, input.enter(step));
    bySeqnum.put(command.seqnum(), pending);
    byNumber.put(pending.number, pending);
  }

  private void answer(Command command, int status) {
    connection.send(command.reply(status, 0, 0, 0));
  }

  /** The client reads a descriptor for each packet, whatever the status. */
  private void refuseIsochronous(Command command, ByteBuffer descriptors) {
    if (!hasWarned) {
      hasWarned = true;
      Connection.LOG.warn("The USB/IP server refuses isochronous transfers.");
    }
    ByteBuffer reply = command.reply(EINVAL, 0, packets, descriptors.remaining());
    while (descriptors.hasRemaining()) {
      long offsetAndLength = descriptors.getLong();
      descriptors.getLong();
      reply.putLong(offsetAndLength).putInt(0).putInt(EINVAL);
    }
    connection.send(reply);
  }

  private void unlink(Command command) {
    Pending pending = bySeqnum.get(command.argument());
    if (pending == null || pending.unlink != null) {
      connection.send(command.unlinked(0));
    } else {
      pending.unlink = command;
      input.enter(new UsbStep.Cancel(pending.number));
    }
  }

  /** A transfer that its unlink has ended gets only that one's reply. */
  void ended(Transfer transfer) {
    Pending pending = byNumber.remove(transfer.number());
    if (pending == null) {
      return;
    }
    Command command = pending.submission;
    bySeqnum.remove(command.seqnum());
    int status = transfer.status().errno();
    boolean isUnlinked = pending.unlink != null && transfer.status() == TransferStatus.CANCELLED;
    if (!isUnlinked) {
      byte[] data = command.isIn() ? transfer.data() : new byte[0];
      connection.send(command.reply(status, transfer.actualLength(), 0, data.length).put(data));
    }
    if (pending.unlink != null) {
      connection.send(pending.unlink.unlinked(isUnlinked ? status : 0));
    }
  }
}
