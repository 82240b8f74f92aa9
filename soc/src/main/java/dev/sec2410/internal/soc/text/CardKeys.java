package dev.sec2410.internal.soc.text;

import java.util.List;
import java.util.stream.Stream;

/** The keys at the top of a card file. */
public final class CardKeys {
  public static final List<String> PROCESSOR =
      List.of(
          "atr",
          "type",
          "warm-atr",
          "apdus",
          "default",
          "delay",
          "keep-alive",
          "pps",
          "null-bytes",
          "acknowledge",
          "outgoing-instructions",
          "ifs-request",
          "command-limit");
  public static final List<String> MEMORY = List.of("type", "memory", "psc");
  public static final List<String> ALL =
      Stream.concat(PROCESSOR.stream(), MEMORY.stream()).distinct().toList();

  private CardKeys() {}
}
