package dev.sec2410.internal.soc;

import dev.sec2410.internal.core.bus.Memory;
import dev.sec2410.internal.core.dwarf.DebugInfo;
import dev.sec2410.internal.core.image.Area;
import dev.sec2410.internal.core.image.Image;
import dev.sec2410.internal.core.image.Segment;
import dev.sec2410.internal.core.image.Symbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A set of images that fit a board together, and where the core starts with them. */
public final class Firmware {
  private List<Image> given;
  private List<Image> builtIn;
  private List<Image> symbolFiles = List.of();
  private Symbols symbols;
  private int vectorTable;
  private boolean usesBootRom;
  private volatile @Nullable List<DebugInfo> debugInfo;

  Firmware(List<Image> given, int vectorTable) {
    this(given, List.of(), vectorTable, false);
  }

  /** The board's built-in images load too, but their symbols are not the user's. */
  Firmware(List<Image> given, List<Image> builtIn, int vectorTable, boolean usesBootRom) {
    this.usesBootRom = usesBootRom;
    this.given = List.copyOf(given);
    this.builtIn = builtIn;
    this.vectorTable = vectorTable;
    symbols = Symbols.merge(given.stream().map(Image::symbols).toList());
  }

  List<Image> given() {
    return given;
  }

  /** The same, with the symbols and debug information of files of which no byte loads. */
  public Firmware withSymbolsOf(List<Image> files) {
    Firmware named = new Firmware(given, builtIn, vectorTable, usesBootRom);
    named.symbolFiles = List.copyOf(files);
    named.symbols = Symbols.merge(named.described().stream().map(Image::symbols).toList());
    return named;
  }

  List<Image> symbolFiles() {
    return symbolFiles;
  }

  /** The user's files, loaded or not. Each counts once, or coverage would count its code twice. */
  List<Image> described() {
    List<Image> all = new ArrayList<>(given);
    for (Image file : symbolFiles) {
      if (all.stream().noneMatch(other -> other.name().equals(file.name()))) {
        all.add(file);
      }
    }
    return all;
  }

  /** Takes the place of all its images, as a debugger has loaded others. */
  void become(Firmware other) {
    given = other.given;
    builtIn = other.builtIn;
    symbolFiles = other.symbolFiles;
    symbols = other.symbols;
    vectorTable = other.vectorTable;
    usesBootRom = other.usesBootRom;
    debugInfo = null;
  }

  /** Whether one of the user's images has a byte for this address. */
  boolean supplies(int address) {
    return given.stream().anyMatch(image -> image.supplies(address));
  }

  int vectorTable() {
    return vectorTable;
  }

  /** Whether our boot ROM, built in or given, is what runs after a reset. */
  boolean usesBootRom() {
    return usesBootRom;
  }

  public Symbols symbols() {
    return symbols;
  }

  /** The symbols that name an address: a running boot ROM's own inside it. */
  Symbols symbolsAt(int address) {
    return builtIn.stream()
        .filter(image -> image.supplies(vectorTable) && image.supplies(address))
        .map(Image::symbols)
        .findFirst()
        .orElse(symbols);
  }

  /** The debug information of the user's images. The first call reads it. */
  private List<DebugInfo> debugInfo() {
    List<DebugInfo> known = debugInfo;
    if (known == null) {
      known = described().stream().flatMap(image -> image.debug().info().stream()).toList();
      debugInfo = known;
    }
    return known;
  }

  /** The first answer that an image's debug information gives. */
  <T> Optional<T> lookUp(Function<DebugInfo, Optional<T>> question) {
    for (DebugInfo info : debugInfo()) {
      Optional<T> answer = question.apply(info);
      if (answer.isPresent()) {
        return answer;
      }
    }
    return Optional.empty();
  }

  /** Gives a memory its first contents: zeros or noise in RAM, and then the images. */
  void powerOn(Area area, Memory memory, @Nullable Random noise) {
    if (memory.isWritable()) {
      byte[] bytes = new byte[memory.size()];
      if (noise != null) {
        noise.nextBytes(bytes);
      }
      memory.load(0, bytes);
    }
    segmentsIn(area)
        .forEach(segment -> memory.load(segment.address() - area.base(), segment.bytes()));
  }

  Stream<Segment> segmentsIn(Area area) {
    return Stream.concat(given.stream(), builtIn.stream())
        .flatMap(image -> image.segments().stream())
        .filter(segment -> area.contains(segment.address()));
  }
}
