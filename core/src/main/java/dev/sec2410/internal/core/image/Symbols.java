package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.diagnostic.Words.hex;

import dev.sec2410.internal.core.image.Definition.Binding;
import dev.sec2410.internal.core.util.SimilarNames;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The symbols of one or more images, by name and by address. Immutable. */
public final class Symbols {
  public static final Symbols NONE = new Symbols(List.of());

  private final List<Definition> definitions;
  private final AddressIndex byAddress;

  /** Made when first asked for, as that of an image which is merged never is. */
  private volatile @Nullable Map<String, List<Definition>> byName;

  /** Whether code or data starts at each mapping symbol: by section above, and address below. */
  private final NavigableMap<Long, Boolean> codeStarts;

  Symbols(List<Definition> definitions) {
    this(definitions, new TreeMap<>());
  }

  Symbols(List<Definition> definitions, NavigableMap<Long, Boolean> codeStarts) {
    this.codeStarts = codeStarts;
    this.definitions = definitions;
    byAddress = new AddressIndex(definitions);
  }

  /** The symbols of several images together. */
  public static Symbols merge(List<Symbols> parts) {
    List<Symbols> filled = parts.stream().filter(part -> !part.isEmpty()).toList();
    return filled.size() == 1
        ? filled.get(0)
        : new Symbols(filled.stream().flatMap(part -> part.definitions.stream()).toList());
  }

  private Map<String, List<Definition>> byName() {
    Map<String, List<Definition>> known = byName;
    if (known == null) {
      known = definitions.stream().collect(Collectors.groupingBy(each -> each.symbol().name()));
      byName = known;
    }
    return known;
  }

  List<Symbol> all() {
    return definitions.stream().map(Definition::symbol).toList();
  }

  /** The mapping symbols of one section of a single file. */
  Map<Long, Boolean> mappingOf(int section) {
    return codeStarts.subMap((long) section << 32, (section + 1L) << 32);
  }

  public boolean isEmpty() {
    return definitions.isEmpty();
  }

  /**
   * The symbol of this name. A global or weak one hides local ones.
   *
   * @throws IllegalArgumentException if there is none, or several at different addresses
   */
  public Symbol require(String name) {
    List<Definition> found = byName().get(name);
    if (found == null) {
      throw refusal("no symbol '" + name + "'" + hint(name));
    }
    List<Definition> globals =
        found.stream().filter(each -> each.binding() != Binding.LOCAL).toList();
    List<Definition> rivals = globals.isEmpty() ? found : globals;
    Symbol first = rivals.get(0).symbol();
    if (rivals.stream().anyMatch(each -> each.symbol().address() != first.address())) {
      String places =
          rivals.stream()
              .map(each -> hex(each.symbol().address()) + " in " + each.image())
              .distinct()
              .collect(Collectors.joining(", "));
      throw refusal("symbol '" + name + "' is ambiguous: " + places + "; give the address instead");
    }
    return first;
  }

  /** The function or object that covers an address, or else the label before it in its section. */
  public Optional<Symbol> containing(int address) {
    return byAddress.containing(Integer.toUnsignedLong(address));
  }

  /** Such as {@code timer_start+0x12 (0x00000412)}, {@code main (0x00000400)} or only the hex. */
  public String describe(int address) {
    return containing(address)
        .map(symbol -> nameAndOffset(symbol, address) + " (" + hex(address) + ")")
        .orElseGet(() -> hex(address));
  }

  /** Such as {@code timer_start+0x12}, or nothing. */
  public String label(int address) {
    return containing(address).map(symbol -> nameAndOffset(symbol, address)).orElse("");
  }

  private static String nameAndOffset(Symbol symbol, int address) {
    String name = Phrases.oneLine(symbol.name());
    int offset = address - symbol.address();
    return offset == 0 ? name : String.format(Locale.ROOT, "%s+0x%X", name, offset);
  }

  private String hint(String name) {
    if (isEmpty()) {
      return ": there are no symbols, because the image is stripped or not an ELF file";
    }
    List<String> nearest = SimilarNames.nearest(name, byName().keySet());
    return nearest.isEmpty()
        ? ", nor any like it; it may have been inlined, or discarded as unused"
        : "; did you mean " + String.join(", ", nearest) + "?";
  }

  private static IllegalArgumentException refusal(String message) {
    return new IllegalArgumentException(Phrases.oneLine(message));
  }
}
