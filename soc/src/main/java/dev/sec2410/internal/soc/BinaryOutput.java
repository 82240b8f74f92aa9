package dev.sec2410.internal.soc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;

/** Writes a host file that is too large to gather in memory first, whole or not at all. */
public final class BinaryOutput extends OutputStream {
  /** What writes the bytes. */
  public interface Source {
    void writeTo(OutputStream out) throws IOException;
  }

  private final OutputFile file;
  private final int mostMib;
  private long written;

  private BinaryOutput(Path path, int mostMib) {
    file = new OutputFile(path);
    this.mostMib = mostMib;
  }

  /** Fails, as on a full disk, if there are more bytes than the file's reader would take. */
  public static void write(Path path, int mostMib, Source source) {
    BinaryOutput output = new BinaryOutput(path, mostMib);
    try {
      source.writeTo(output);
      output.file.finish();
    } catch (IOException error) {
      throw OutputFiles.failure(path, "write", error);
    } finally {
      output.file.abandon();
    }
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value});
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    written += length;
    if (written > (long) mostMib << 20) {
      throw new IOException("it would be larger than the limit of " + mostMib + " MiB");
    }
    file.write(Arrays.copyOfRange(bytes, offset, offset + length), length);
  }
}
