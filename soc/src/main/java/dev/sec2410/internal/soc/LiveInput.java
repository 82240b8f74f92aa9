package dev.sec2410.internal.soc;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Input that arrives by the host's clock, such as standard input. Its thread only fills a queue,
 * which the run empties between two stretches of chip time.
 */
final class LiveInput implements AutoCloseable {
  private static final byte[] NOTHING = {};
  private static final int CHUNK = 4096;

  private final BlockingQueue<byte[]> chunks = new ArrayBlockingQueue<>(16);
  private final Thread reader;
  private boolean ended;

  LiveInput(InputStream source) {
    reader = new Thread(() -> pump(source), "sec2410 input");
    reader.setDaemon(true);
    reader.start();
  }

  private void pump(InputStream source) {
    try {
      try {
        byte[] buffer = new byte[CHUNK];
        for (int count = source.read(buffer); count > 0; count = source.read(buffer)) {
          chunks.put(Arrays.copyOf(buffer, count));
        }
      } catch (IOException error) {
        LoggerFactory.getLogger(LiveInput.class)
            .warn("The input ends early: {}", error.getMessage());
      }
      chunks.put(NOTHING);
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** The next bytes, or none if none come within the time. */
  byte[] take(long waitNanos) {
    try {
      byte[] chunk = ended ? null : chunks.poll(waitNanos, TimeUnit.NANOSECONDS);
      ended |= chunk != null && chunk.length == 0;
      return chunk == null ? NOTHING : chunk;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return NOTHING;
    }
  }

  boolean hasEnded() {
    return ended;
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
