package dev.sec2410.internal.peripherals.usbhost.client;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.peripherals.usbhost.Transfer;
import dev.sec2410.internal.peripherals.usbhost.UsbFailure;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** One logical unit of a mass-storage device, by the SCSI commands that every host uses. */
public final class Disk {
  /** The standard INQUIRY data, without the padding of its texts. */
  public record Inquiry(
      int deviceType, boolean removable, String vendor, String product, String revision) {}

  /** The number of blocks, and the bytes of each. */
  public record Capacity(long blocks, int blockSize) {}

  private static final byte TEST_UNIT_READY = 0x00;
  private static final byte REQUEST_SENSE = 0x03;
  private static final byte INQUIRY = 0x12;
  private static final byte READ_CAPACITY_10 = 0x25;
  private static final byte READ_10 = 0x28;
  private static final byte WRITE_10 = 0x2A;
  private static final byte READ_12 = (byte) 0xA8;
  private static final byte WRITE_12 = (byte) 0xAA;
  private static final int SENSE_BYTES = 18;
  private static final int INQUIRY_BYTES = 36;
  private static final int RESET_OCCURRED = 0x29;
  private static final int ATTEMPTS = 4;
  private static final int MOST_BLOCK_BYTES = 1 << 16;
  private static final byte[] NO_BYTES = {};

  private final BulkOnly transport;
  private final ClientState state;
  private final int lun;

  public Disk(BulkOnly transport, int lun) {
    if (lun < 0 || lun >= ClientState.MOST_LUNS) {
      throw new IllegalArgumentException("a LUN is 0 to 15, not " + lun);
    }
    this.transport = transport;
    this.lun = lun;
    state = transport.usb.state;
  }

  public Inquiry inquiry() {
    byte[] data =
        readAll("INQUIRY", new byte[] {INQUIRY, 0, 0, 0, INQUIRY_BYTES, 0}, INQUIRY_BYTES, true);
    return new Inquiry(
        data[0] & 0x1F, data[1] < 0, text(data, 8, 8), text(data, 16, 16), text(data, 32, 4));
  }

  private static String text(byte[] data, int offset, int length) {
    return new String(data, offset, length, StandardCharsets.ISO_8859_1).trim();
  }

  /** By TEST UNIT READY. It is false for NOT READY, and any other sense fails. */
  public boolean isReady() {
    try {
      run("TEST UNIT READY", new byte[] {TEST_UNIT_READY, 0, 0, 0, 0, 0}, 0, NO_BYTES, true);
      return true;
    } catch (UsbFailure failure) {
      if (failure.sense >> 16 != Sense.NOT_READY) {
        throw failure;
      }
      return false;
    }
  }

  public Sense sense() {
    byte[] command = {REQUEST_SENSE, 0, 0, 0, SENSE_BYTES, 0};
    CommandResult result = execute("REQUEST SENSE", command, SENSE_BYTES, NO_BYTES);
    if (result.verdict() != CommandResult.Verdict.PASSED) {
      throw new UsbFailure(UsbFailure.Kind.PROTOCOL_ERROR, at("REQUEST SENSE") + " itself failed.");
    }
    return Sense.of(relevant(result, SENSE_BYTES));
  }

  public Capacity capacity() {
    byte[] command = Arrays.copyOf(new byte[] {READ_CAPACITY_10}, 10);
    ByteBuffer data = ByteBuffer.wrap(readAll("READ CAPACITY", command, 8, true));
    int size = data.getInt(4);
    if (size < 1 || size > MOST_BLOCK_BYTES) {
      throw new UsbFailure(
          UsbFailure.Kind.PROTOCOL_ERROR,
          at("READ CAPACITY") + " gave a block length of " + Integer.toUnsignedString(size) + ".");
    }
    blockSizes()[lun] = size;
    return new Capacity(Integer.toUnsignedLong(data.getInt(0)) + 1, size);
  }

  private int[] blockSizes() {
    long resets = transport.usb.controller.port().resets();
    if (resets != state.resets) {
      state.resets = resets;
      Arrays.fill(state.blockSizes, 0);
    }
    return state.blockSizes;
  }

  /** It asks for the capacity only if that may have changed. */
  public int blockSize() {
    int known = blockSizes()[lun];
    return known != 0 ? known : capacity().blockSize();
  }

  /** Reads up to 64 MiB, in commands of {@link ClientState#commandBytes}. */
  public byte[] read(long firstBlock, int blocks) {
    checkRange(firstBlock, blocks);
    int size = blockSize();
    if ((long) blocks * size > Transfer.MOST_BYTES) {
      throw new IllegalArgumentException(
          "one call reads at most 64 MiB, not "
              + Words.amount(blocks, "block")
              + " of "
              + Words.amount(size, "byte"));
    }
    int step = blocksPerCommand(size);
    if (blocks != 0 && blocks <= step) {
      return readOnce(firstBlock, blocks, size);
    }
    ByteBuffer all = ByteBuffer.allocate(blocks * size);
    for (int done = 0; done < blocks; done += step) {
      all.put(readOnce(firstBlock + done, Math.min(step, blocks - done), size));
    }
    return all.array();
  }

  private byte[] readOnce(long block, int count, int size) {
    byte[] command = command(state.longCommands ? READ_12 : READ_10, block, count);
    return readAll(name("READ", block), command, count * size, false);
  }

  /** Writes whole blocks, likewise. */
  public void write(long firstBlock, byte[] data) {
    int size = blockSize();
    if (data.length % size != 0) {
      throw new IllegalArgumentException(
          Words.amount(data.length, "byte") + " are no whole number of blocks of " + size);
    }
    int blocks = data.length / size;
    checkRange(firstBlock, blocks);
    int step = blocksPerCommand(size);
    for (int done = 0; done < blocks; done += step) {
      int count = Math.min(step, blocks - done);
      String name = name("WRITE", firstBlock + done);
      byte[] command = command(state.longCommands ? WRITE_12 : WRITE_10, firstBlock + done, count);
      byte[] part =
          count == blocks ? data : Arrays.copyOfRange(data, done * size, (done + count) * size);
      requireAll(name, run(name, command, 0, part, false), part.length);
    }
  }

  private static void checkRange(long firstBlock, int blocks) {
    if (firstBlock < 0 || blocks < 0 || firstBlock > (1L << 32) - blocks) {
      throw new IllegalArgumentException("blocks have numbers from 0 to 4,294,967,295");
    }
  }

  private int blocksPerCommand(int size) {
    int blocks = Math.max(1, Math.min(state.commandBytes, Transfer.MOST_BYTES) / size);
    return state.longCommands ? blocks : Math.min(blocks, 0xFFFF);
  }

  private byte[] command(byte operation, long block, int count) {
    ByteBuffer command = ByteBuffer.allocate(state.longCommands ? 12 : 10);
    command.put(0, operation).putInt(2, (int) block);
    return (state.longCommands ? command.putInt(6, count) : command.putChar(7, (char) count))
        .array();
  }

  private String name(String verb, long block) {
    return verb + (state.longCommands ? "(12)" : "(10)") + " at block " + block;
  }

  private byte[] readAll(String name, byte[] command, int length, boolean anyMedium) {
    CommandResult result = run(name, command, length, NO_BYTES, anyMedium);
    requireAll(name, result, length);
    return result.data();
  }

  private void requireAll(String name, CommandResult result, int length) {
    if (result.moved() != length || result.residue() != 0) {
      throw new UsbFailure(
          UsbFailure.Kind.PROTOCOL_ERROR,
          at(name)
              + " passed, yet moved "
              + Words.count(result.moved())
              + " of "
              + Words.amount(length, "byte")
              + " and left a residue of "
              + Words.count(result.residue())
              + ".");
    }
  }

  /** Without any padding that the residue owns up to. */
  private static byte[] relevant(CommandResult result, int length) {
    return Arrays.copyOf(result.data(), (int) Math.min(result.moved(), length - result.residue()));
  }

  /** Any command that reads, or has no data. A failure carries its sense. */
  public byte[] commandIn(byte[] command, int length) {
    return relevant(run(nameOf(command), command, length, NO_BYTES, false), length);
  }

  /** Any command that writes, likewise. */
  public void commandOut(byte[] command, byte[] data) {
    run(nameOf(command), command, 0, data, false);
  }

  private static String nameOf(byte[] command) {
    return "The command " + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(command);
  }

  /**
   * Runs one that must pass. It is repeated after a unit attention that tells of a reset.
   *
   * @param anyMedium whether it is after any other too, such as a change of the medium
   */
  private CommandResult run(
      String name, byte[] command, int inLength, byte[] data, boolean anyMedium) {
    for (int attempt = 1; ; attempt++) {
      CommandResult result = execute(name, command, inLength, data);
      if (result.verdict() == CommandResult.Verdict.PASSED) {
        return result;
      }
      Sense sense = sense();
      boolean attention = sense.key() == Sense.UNIT_ATTENTION;
      if (attention || sense.key() == Sense.NOT_READY) {
        state.blockSizes[lun] = 0;
      }
      if (!attention || attempt == ATTEMPTS || !(anyMedium || sense.code() == RESET_OCCURRED)) {
        throw new UsbFailure(
            UsbFailure.Kind.COMMAND_FAILED, at(name) + " failed: " + sense + ".", sense.packed());
      }
    }
  }

  private CommandResult execute(String name, byte[] command, int inLength, byte[] data) {
    Cbw cbw = Cbw.of(transport.nextTag(), lun, inLength != 0, inLength + data.length, command);
    try {
      return transport.execute(cbw, data);
    } catch (UsbFailure failure) {
      throw new UsbFailure(failure.kind, at(name) + " failed. " + failure.getMessage());
    }
  }

  private String at(String name) {
    return name + " on LUN " + lun;
  }
}
