package dev.sec2410.internal.soc;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The snapshot's file, if any, that a machine's state has come from. A restore checks the fields
 * that could hang the model, but not whether thousands of others agree with each other.
 */
public final class Provenance {
  private @Nullable Path file;

  public void restoredFrom(Path snapshot) {
    file = snapshot;
  }

  /** What to throw for a failure within the model, which runs none of a user's code unguarded. */
  RuntimeException explain(RuntimeException failure) {
    if (file == null
        || failure instanceof UncheckedIOException
        || failure instanceof CancellationException) {
      return failure;
    }
    return new IllegalArgumentException(
        file
            + ": the run cannot go on from this snapshot, as the chip's state contradicts itself;"
            + " unless the file has been edited, that is a fault of the emulator",
        failure);
  }
}
