package dev.sec2410.internal.peripherals.sdcard;

import static dev.sec2410.internal.peripherals.sdcard.CardSpec.BLOCK;
import static dev.sec2410.internal.peripherals.sdcard.Spill.PAGE;

import dev.sec2410.internal.core.diagnostic.Words;
import dev.sec2410.internal.core.state.SavedState;
import dev.sec2410.internal.core.state.State;
import dev.sec2410.internal.core.state.StateCodec;
import dev.sec2410.internal.core.state.Stateful;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * {@link Contents} as the fields of a snapshot's file: the card, its image's fingerprint, and the
 * blocks that differ from that image. docs/snapshots.md specifies them.
 */
public final class ContentsFile implements Stateful {
  /** More has been written to a card than a file holds. */
  public static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;

    private TooLarge(String amount) {
      super(
          "more than the limit of "
              + amount
              + " of an SD card differ from its image; save the card as an image, and start from"
              + " that");
    }
  }

  /** Reads the cards of one snapshot. Each that has been written to takes some MiB of heap. */
  public static final class Reader {
    private int writtenCards;

    /**
     * Reads one. A snapshot never chooses a file to open, nor whether to write to it.
     *
     * @param offered the cards whose images it may take, the likeliest first
     */
    public Contents read(SavedState fields, List<CardSpec> offered) {
      ContentsFile file = new ContentsFile();
      fields.restoreInto(file);
      if (file.runs.hasRemaining() && ++writtenCards > MOST_WRITTEN_CARDS) {
        throw new IllegalArgumentException("the snapshot has more SD cards than any chip does");
      }
      return file.contents(offered);
    }
  }

  private static final int MOST_WRITTEN_CARDS = 4;
  private static final int MOST_ERASURES = 20_000;
  private static final int RUN_HEADER = 2 * Long.BYTES;
  private static final String MARK = "sdCard";
  private static final SavedState MARKED = SavedState.of(state -> state.field(MARK, true));

  private CardKind kind = CardKind.SDSC;
  private long bytes;
  private boolean writeProtected;
  private Latencies latencies = Latencies.of(CardKind.SDSC);
  private String imageName = "";
  private String fingerprint = "";
  private ByteBuffer runs = ByteBuffer.allocate(0);

  private ContentsFile() {}

  /** Throws {@link TooLarge} if too much has been written for a file. */
  public static SavedState of(Contents contents) {
    ContentsFile file = new ContentsFile();
    CardSpec spec = contents.spec;
    file.kind = spec.kind();
    file.bytes = spec.bytes();
    file.writeProtected = spec.writeProtected();
    file.latencies = spec.latencies();
    if (spec.image() != null) {
      contents.image.requireUnchanged();
      file.imageName = String.valueOf(spec.image().getFileName());
      file.fingerprint = contents.image.fingerprint();
    }
    file.runs = runsOf(contents);
    return SavedState.of(file);
  }

  /** Measures them first, since a buffer that grows would take three times the room. */
  private static ByteBuffer runsOf(Contents contents) {
    int[] size = {0};
    int[] erasures = {0};
    forEachRun(
        contents,
        run -> {
          size[0] += run.remaining();
          if (size[0] > StateCodec.MOST_BULK_MIB << 20) {
            throw new TooLarge(StateCodec.MOST_BULK_MIB + " MiB");
          } else if (run.remaining() == RUN_HEADER && ++erasures[0] > MOST_ERASURES) {
            throw new TooLarge(Words.count(MOST_ERASURES) + " erased stretches");
          }
        });
    ByteBuffer runs = ByteBuffer.allocate(size[0]);
    forEachRun(contents, runs::put);
    return runs.flip();
  }

  /** Gives each block that differs, and each erased stretch, by address and with its header. */
  private static void forEachRun(Contents contents, Consumer<ByteBuffer> action) {
    ByteBuffer run = ByteBuffer.allocate(RUN_HEADER + BLOCK);
    byte[] original = new byte[PAGE];
    byte[] written = new byte[PAGE];
    long[] erased = {0, 0};
    Runnable endErasure =
        () -> {
          if (erased[0] < erased[1]) {
            action.accept(run.clear().putLong(erased[0]).putLong(erased[0] - erased[1]).flip());
          }
          erased[0] = erased[1];
        };
    PageTree.differences(
        null,
        contents.written,
        (first, pages, entry) -> {
          if (entry instanceof Spill.Page page) {
            endErasure.run();
            contents.image.read(first, original);
            Spill.read(page, written);
            for (int at = 0; at < PAGE; at += BLOCK) {
              if (!Arrays.equals(original, at, at + BLOCK, written, at, at + BLOCK)) {
                run.clear().putLong(first * PAGE + at).putLong(BLOCK).put(written, at, BLOCK);
                action.accept(run.flip());
              }
            }
            return;
          }
          if (first * PAGE != erased[1]) {
            endErasure.run();
            erased[0] = first * PAGE;
          }
          erased[1] = (first + pages) * PAGE;
        });
    endErasure.run();
  }

  /** Whether {@link #of} has made these fields. */
  public static boolean isOne(SavedState fields) {
    return !fields.differences(MARKED).contains(MARK);
  }

  private Contents contents(List<CardSpec> offered) {
    Medium medium = new Medium();
    medium.load(unwritten(offered));
    byte[] block = new byte[BLOCK];
    long end = 0;
    long erasedTo = -1;
    int erasures = 0;
    while (runs.hasRemaining()) {
      requireSound(runs.remaining() >= RUN_HEADER);
      long address = runs.getLong();
      long length = runs.getLong();
      requireSound(address >= end && (address | length) % (length < 0 ? PAGE : BLOCK) == 0);
      end = address + Math.abs(length);
      requireSound(address < end && end <= Medium.END && length <= runs.remaining());
      if (length < 0) {
        // Stretches that touch count as one.
        erasures += address == erasedTo ? 0 : 1;
        requireSound(erasures <= MOST_ERASURES);
        erasedTo = end;
        medium.erase(address, end);
      }
      for (long done = 0; done < length; done += BLOCK) {
        runs.get(block);
        medium.write(address + done, block, 0, BLOCK);
      }
    }
    return medium.freeze();
  }

  private static void requireSound(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("the snapshot has blocks that its SD card lacks");
    }
  }

  private Contents unwritten(List<CardSpec> offered) {
    CardSpec blank = new CardSpec(kind, bytes, null, false, writeProtected, latencies);
    if (fingerprint.isEmpty()) {
      return Contents.of(blank);
    }
    for (CardSpec card : offered) {
      if (card.image() != null && card.bytes() >= bytes && card.bytes() <= blank.capacity()) {
        Contents contents =
            Contents.of(
                new CardSpec(
                    kind, bytes, card.image(), card.writeThrough(), writeProtected, latencies));
        contents.image.hold();
        boolean fits = contents.image.fingerprint().equals(fingerprint);
        contents.image.close();
        if (fits) {
          return contents;
        }
      }
    }
    throw new IllegalArgumentException(
        "the snapshot needs the SD card's image "
            + imageName.replaceAll("\\p{C}", "?")
            + " as it was then; it has changed, or is in neither of this chip's slots");
  }

  @Override
  public void exchange(State state) {
    state.field(MARK, true);
    kind = state.field("kind", kind);
    bytes = state.field("bytes", bytes);
    writeProtected = state.field("writeProtected", writeProtected);
    latencies = latencies.exchange(state);
    imageName = state.field("image", imageName);
    fingerprint = state.field("fingerprint", fingerprint);
    runs = state.view(StateCodec.BULK, runs::array);
  }
}
