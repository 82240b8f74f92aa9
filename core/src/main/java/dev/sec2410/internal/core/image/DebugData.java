package dev.sec2410.internal.core.image;

import dev.sec2410.internal.core.dwarf.DebugInfo;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An image's debug information. None of it is read until somebody asks, and then only once. */
public final class DebugData {
  public static final DebugData NONE = new DebugData(null, Symbols.NONE, new Allowance());

  private final @Nullable ElfLayout file;
  private final Symbols symbols;
  private final Allowance allowance;
  private volatile @Nullable DebugInfo info;

  DebugData(@Nullable ElfLayout file, Symbols symbols, Allowance allowance) {
    this.allowance = allowance;
    this.file = file;
    this.symbols = symbols;
  }

  /** Nothing unless the image is an ELF file. */
  public Optional<DebugInfo> info() {
    if (info == null && file != null) {
      synchronized (this) {
        if (info == null) {
          info = allowance.readDebugInfo(new ElfProgram(file, symbols));
        }
      }
    }
    return Optional.ofNullable(info);
  }

  /** Where the image's instructions are. Nothing unless it is an ELF file. */
  public Optional<CodeBytes> code() {
    return file == null ? Optional.empty() : Optional.of(new CodeBytes(file, symbols));
  }
}
