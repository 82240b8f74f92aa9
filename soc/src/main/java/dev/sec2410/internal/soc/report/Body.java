package dev.sec2410.internal.soc.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** What follows a page's verdict, at one level of detail. It waits compressed to be saved. */
final class Body {
  private static final int MOST_BYTES = 4 << 20;

  /** A body of this size is not worth thinning. */
  private static final int FEW_BYTES = 16 << 10;

  private static final int THINNEST = 256;

  /** Its bytes in the file. */
  final int size;

  /** By how much its limits were divided. */
  final int thinning;

  private final byte[] compressed;

  private Body(byte[] html, int thinning) {
    size = html.length;
    this.thinning = thinning;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(html);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    compressed = bytes.toByteArray();
  }

  /** A body with ever less detail, from the most that one page may have, for a set to choose. */
  static List<Body> levels(IntFunction<String> thinnedBy) {
    List<Body> levels = new ArrayList<>();
    int smallest = MOST_BYTES;
    for (int thinning = 1; thinning <= THINNEST && smallest > FEW_BYTES; thinning *= 4) {
      byte[] html = thinnedBy.apply(thinning).getBytes(UTF_8);
      if (html.length < smallest) {
        levels.add(new Body(html, thinning));
        smallest = html.length;
      }
    }
    return List.copyOf(levels);
  }

  String html() {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(compressed))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
