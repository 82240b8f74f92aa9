package dev.sec2410.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sec2410.UsbDisk;
import dev.sec2410.UsbStorage;
import dev.sec2410.UsbStorage.Status;
import dev.sec2410.internal.smartcard.iso.Hex;
import dev.sec2410.internal.soc.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The steps in which a scenario is the host of USB mass storage. */
final class StorageSteps {
  private static final int MOST_COMMAND_BYTES = 16;

  private static final Form<Long> BLOCK =
      Form.COUNT.withNode((value, node) -> Numbers.within(node.text(), 0, 0xFFFF_FFFFL));
  private static final Form<byte[]> COMMAND = BytePattern.BYTES.map(StorageSteps::requireCommand);

  private static final Key<Integer> LUN =
      new Key<>("lun", UsbSteps.number(0, 15), "The logical unit; 0 by default");
  private static final Key<Integer> BLOCKS =
      new Key<>("blocks", UsbSteps.number(1, 1 << 17), "How many; by default as the bytes need");
  private static final Key<Status> STATUS =
      new Key<>("status", HostSteps.named(Status.values()), "How it must end; passed by default");
  private static final Key<Long> RESIDUE = new Key<>("residue", Form.COUNT, "The CSW's residue");
  private static final Key<Boolean> STALLED =
      new Key<>("stalled", Form.SWITCH, "Whether the data or the first read of the CSW is stalled");

  static final Phrase<Action> READ =
      Phrase.of(
          "read-disk",
          BLOCK,
          "Read USB mass storage from this block on, which must begin with any bytes or text given",
          StorageSteps::read,
          LUN,
          BLOCKS,
          SdSteps.PATTERN,
          SdSteps.TEXT,
          UsbCall.SENSE,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> WRITE =
      Phrase.of(
          "write-disk",
          BLOCK,
          "Write USB mass storage from this block on; zeros fill the blocks",
          StorageSteps::write,
          LUN,
          BLOCKS,
          SdSteps.BYTES,
          SdSteps.TEXT,
          UsbCall.SENSE,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> SCSI =
      Phrase.of(
          "scsi",
          COMMAND,
          "Give USB mass storage this SCSI command",
          StorageSteps::scsi,
          LUN,
          UsbSteps.LENGTH,
          UsbSteps.DATA,
          Apdus.RESPONSE,
          UsbCall.SENSE,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> BULK_ONLY =
      Phrase.of(
          "bulk-only",
          COMMAND,
          "As scsi, but without REQUEST SENSE or Reset Recovery, and with a look at the transport",
          StorageSteps::exchange,
          LUN,
          UsbSteps.LENGTH,
          UsbSteps.DATA,
          Apdus.RESPONSE,
          STATUS,
          RESIDUE,
          STALLED,
          UsbCall.ERROR,
          Key.WITHIN);

  static final Phrase<Action> RESET_RECOVERY =
      UsbSteps.plain(
          "reset-recovery",
          "Reset USB mass storage, and clear the halts of its pipes",
          usb -> usb.storage().resetRecovery());

  private StorageSteps() {}

  private static byte[] requireCommand(byte[] bytes) {
    if (bytes.length > MOST_COMMAND_BYTES) {
      throw new IllegalArgumentException("a command has up to 16 bytes, not " + bytes.length);
    }
    return bytes;
  }

  private static int lunOf(Fields fields) {
    return fields.get(LUN).orElse(0);
  }

  private static int blocksFor(int bytes, int least, UsbDisk disk) {
    int size = disk.blockSize();
    return Math.max((bytes + size - 1) / size, least);
  }

  private static Action read(long block, Fields fields) {
    if (fields.has(SdSteps.TEXT) && fields.has(SdSteps.PATTERN)) {
      throw fields.node().error("it takes either 'bytes' or 'text'");
    }
    Optional<String> text = fields.get(SdSteps.TEXT);
    Optional<BytePattern> pattern =
        text.map(it -> BytePattern.parse(Hex.format(it.getBytes(UTF_8))))
            .or(() -> fields.get(SdSteps.PATTERN));
    Optional<String> contents = text.map(Printable::quote).or(() -> pattern.map(BytePattern::text));
    int lun = lunOf(fields);
    int least = fields.get(BLOCKS).orElse(1);
    int length = pattern.map(BytePattern::length).orElse(0);
    return UsbCall.of(
        "a read at block "
            + block
            + " of LUN "
            + lun
            + contents.map(" to give "::concat).orElse(""),
        fields,
        List.of(SdSteps.PATTERN, SdSteps.TEXT),
        usb -> {
          UsbDisk disk = usb.storage().disk(lun);
          byte[] all = disk.read(block, blocksFor(length, least, disk));
          byte[] seen =
              pattern.filter(BytePattern::open).isPresent() ? all : Arrays.copyOf(all, length);
          return pattern
              .filter(it -> !it.matches(seen))
              .map(it -> text.isPresent() ? Printable.quote(seen) : Printable.hex(seen))
              .map(shown -> "It gave " + shown + ".");
        });
  }

  private static Action write(long block, Fields fields) {
    byte[] bytes = SdSteps.text(fields).orElseGet(() -> fields.require(SdSteps.BYTES));
    int lun = lunOf(fields);
    int least = fields.get(BLOCKS).orElse(1);
    return UsbCall.of(
        "a write at block " + block + " of LUN " + lun,
        fields,
        usb -> {
          UsbDisk disk = usb.storage().disk(lun);
          long length = (long) blocksFor(bytes.length, least, disk) * disk.blockSize();
          if (length > 64 << 20) {
            throw new IllegalArgumentException("one step writes at most 64 MiB");
          }
          disk.write(block, Arrays.copyOf(bytes, (int) length));
        });
  }

  private static byte[] dataOf(Fields fields) {
    if (fields.has(UsbSteps.DATA) && fields.has(UsbSteps.LENGTH)) {
      throw fields.node().error("a command either reads a 'length' or sends 'data'");
    } else if (fields.has(Apdus.RESPONSE) && !fields.has(UsbSteps.LENGTH)) {
      throw fields.node(Apdus.RESPONSE).error("a 'response' needs the 'length' to read");
    }
    return fields.get(UsbSteps.DATA).orElse(new byte[0]);
  }

  private static Action scsi(byte[] command, Fields fields) {
    byte[] data = dataOf(fields);
    int lun = lunOf(fields);
    int length = fields.get(UsbSteps.LENGTH).orElse(0);
    return UsbSteps.answered(
        "the SCSI command " + Printable.hex(command),
        fields,
        usb -> {
          UsbDisk disk = usb.storage().disk(lun);
          if (data.length == 0) {
            return disk.commandIn(command, length);
          }
          disk.commandOut(command, data);
          return new byte[0];
        });
  }

  private static Action exchange(byte[] command, Fields fields) {
    byte[] data = dataOf(fields);
    int lun = lunOf(fields);
    Optional<Integer> length = fields.get(UsbSteps.LENGTH);
    Status status = fields.get(STATUS).orElse(Status.PASSED);
    Optional<Long> residue = fields.get(RESIDUE);
    Optional<Boolean> stalled = fields.get(STALLED);
    Optional<BytePattern> response = fields.get(Apdus.RESPONSE);
    return UsbCall.of(
        "the SCSI command "
            + Printable.hex(command)
            + Apdus.wanted(response, Optional.empty())
            + (fields.has(UsbCall.ERROR) ? "" : " to end as " + HostSteps.word(status))
            + residue.map(it -> ", with a residue of " + it).orElse("")
            + stalled.map(it -> it ? ", after a stall" : ", without a stall").orElse(""),
        fields,
        List.of(Apdus.RESPONSE, STATUS, RESIDUE, STALLED),
        usb -> {
          UsbStorage storage = usb.storage();
          byte[] cbw = storage.cbw(lun, length.isPresent(), length.orElse(data.length), command);
          UsbStorage.Exchange seen = storage.exchange(cbw, data);
          boolean hasStalled = seen.dataStalled() || seen.cswStalled();
          if (seen.status() != status
              || residue.orElse(seen.residue()) != seen.residue()
              || stalled.orElse(hasStalled) != hasStalled) {
            return Optional.of("It ended as " + seen);
          }
          return HostSteps.unlessAllMatch(response.stream().toList(), "response", seen.data());
        });
  }
}
