package dev.sec2410.internal.core.dwarf;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The code of a function, or of one call of it that was inlined. Each is equal only to itself. */
public final class Scope {
  /**
   * A function of the source.
   *
   * @param name empty if unknown
   * @param linkageName the name in the symbol table, which is mangled in C++
   */
  public record Function(String name, String linkageName, @Nullable SourceLine declared) {}

  public final Function function;

  /** What it is inlined into. */
  public final @Nullable Scope caller;

  /** The line of that call. */
  public final @Nullable SourceLine call;

  /** Where it is entered. */
  public final long entry;

  /** With those of the calls inlined into it. There are none if it was optimised to nothing. */
  public final List<Range> ranges;

  Scope(
      Function function,
      @Nullable Scope caller,
      @Nullable SourceLine call,
      long entry,
      List<Range> ranges) {
    this.function = function;
    this.caller = caller;
    this.call = call;
    this.entry = entry;
    this.ranges = ranges;
  }
}
