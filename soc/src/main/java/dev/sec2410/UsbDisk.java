package dev.sec2410;

import dev.sec2410.internal.peripherals.usbhost.client.BulkOnly;
import dev.sec2410.internal.peripherals.usbhost.client.Disk;
import dev.sec2410.internal.peripherals.usbhost.client.UsbClient;
import java.util.function.Function;

/**
 * One logical unit of a {@link UsbStorage}. A command that fails throws a {@link UsbException} with
 * its sense. After a phase error, a bad CSW or a time-out it first makes a Reset Recovery.
 */
public final class UsbDisk {
  /** The standard INQUIRY data, without the padding of its texts. */
  public record Inquiry(
      int deviceType, boolean removable, String vendor, String product, String revision) {}

  /** Why a SCSI command has failed: the sense key, and the additional code with its qualifier. */
  public record Sense(int key, int code, int qualifier) {
    /** Such as {@code NOT READY, medium not present (02/3A/00)}. */
    @Override
    public String toString() {
      return new dev.sec2410.internal.peripherals.usbhost.client.Sense(key, code, qualifier)
          .toString();
    }
  }

  private static final int USUAL_COMMAND_BYTES = 64 * 1024;
  private static final int LAST_LUN = 15;

  private final UsbHost host;
  private final int lun;
  private final int commandBytes;
  private final boolean longCommands;

  UsbDisk(UsbHost host, int lun) {
    this(host, lun, USUAL_COMMAND_BYTES, false);
  }

  private UsbDisk(UsbHost host, int lun, int commandBytes, boolean longCommands) {
    if (lun < 0 || lun > LAST_LUN) {
      throw new IllegalArgumentException("a LUN is 0 to 15, not " + lun);
    } else if (commandBytes < 1) {
      throw new IllegalArgumentException("a command cannot move " + commandBytes + " bytes");
    }
    this.host = host;
    this.lun = lun;
    this.commandBytes = commandBytes;
    this.longCommands = longCommands;
  }

  /**
   * Returns the same unit, whose READs and WRITEs each move up to so many bytes, though at least a
   * block. The usual size is 64 KiB.
   */
  public UsbDisk withCommandSize(int bytes) {
    return new UsbDisk(host, lun, bytes, longCommands);
  }

  /** Returns the same unit, with READ(12) and WRITE(12) in place of the 10-byte commands. */
  public UsbDisk withLongCommands() {
    return new UsbDisk(host, lun, commandBytes, true);
  }

  /** Sends INQUIRY. */
  public Inquiry inquiry() {
    Disk.Inquiry it = call(Disk::inquiry);
    return new Inquiry(it.deviceType(), it.removable(), it.vendor(), it.product(), it.revision());
  }

  /** Sends TEST UNIT READY, again after a unit attention. It is false for NOT READY. */
  public boolean isReady() {
    return call(Disk::isReady);
  }

  /** Sends READ CAPACITY, and returns the number of blocks. */
  public long blocks() {
    return call(Disk::capacity).blocks();
  }

  /** Returns the bytes of a block. It sends READ CAPACITY if they may have changed. */
  public int blockSize() {
    return call(Disk::blockSize);
  }

  /** Reads blocks, up to 64 MiB. */
  public byte[] read(long block, int count) {
    return call(disk -> disk.read(block, count));
  }

  /** Writes whole blocks. */
  public void write(long block, byte[] data) {
    host.run(client -> disk(client).write(block, data));
  }

  /** Sends any command that reads up to a length. */
  public byte[] commandIn(byte[] command, int length) {
    if (length < 0) {
      throw new IllegalArgumentException("a length cannot be negative: " + length);
    }
    return call(disk -> disk.commandIn(command, length));
  }

  /** Sends any command that writes data, or has none. */
  public void commandOut(byte[] command, byte... data) {
    host.run(client -> disk(client).commandOut(command, data));
  }

  /** Sends REQUEST SENSE, as after an {@link UsbStorage#exchange} that has failed. */
  public Sense sense() {
    var sense = call(Disk::sense);
    return new Sense(sense.key(), sense.code(), sense.qualifier());
  }

  private <T> T call(Function<Disk, T> action) {
    return host.call(client -> action.apply(disk(client)));
  }

  private Disk disk(UsbClient client) {
    host.control.state.commandBytes = commandBytes;
    host.control.state.longCommands = longCommands;
    return new Disk(new BulkOnly(client), lun);
  }
}
