package dev.sec2410.internal.core.image;

import static dev.sec2410.internal.core.image.ElfBuilder.ABSOLUTE;
import static dev.sec2410.internal.core.image.ElfBuilder.FILE;
import static dev.sec2410.internal.core.image.ElfBuilder.GLOBAL_FUNCTION;
import static dev.sec2410.internal.core.image.ElfBuilder.GLOBAL_LABEL;
import static dev.sec2410.internal.core.image.ElfBuilder.GLOBAL_OBJECT;
import static dev.sec2410.internal.core.image.ElfBuilder.LOCAL_FUNCTION;
import static dev.sec2410.internal.core.image.ElfBuilder.LOCAL_LABEL;
import static dev.sec2410.internal.core.image.ElfBuilder.SECTION;
import static dev.sec2410.internal.core.image.ElfBuilder.WEAK_FUNCTION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SymbolsTest {
  private final Symbols symbols =
      new ElfBuilder()
          .code(0x400, new byte[0x100])
          .data(0x8000_0000, 0x500, new byte[0x20], 0x20)
          .symbol("main.c", 0, 0, FILE, ABSOLUTE)
          .symbol(".text", 0x400, 0, SECTION, 1)
          .symbol("$t", 0x400, 0, LOCAL_LABEL, 1)
          .symbol("$d.1", 0x4E0, 0, LOCAL_LABEL, 1)
          .symbol("loop", 0x408, 0, LOCAL_LABEL, 1)
          .symbol("helper", 0x441, 4, LOCAL_FUNCTION, 1)
          .symbol("helper", 0x445, 4, LOCAL_FUNCTION, 1)
          .symbol("timer_start", 0x449, 4, LOCAL_FUNCTION, 1)
          .symbol("table", 0x4F0, 0, LOCAL_LABEL, 1)
          .symbol("", 0, 0, FILE, ABSOLUTE)
          .symbol("hidden_mark", 0x8000_0018, 0, LOCAL_LABEL, 2)
          .symbol("timer_start", 0x401, 0x20, GLOBAL_FUNCTION, 1)
          .symbol("inner", 0x411, 2, GLOBAL_FUNCTION, 1)
          .symbol("__text_start", 0x430, 0, GLOBAL_LABEL, 1)
          .symbol("Bus_Handler", 0x451, 2, WEAK_FUNCTION, 1)
          .symbol("Default_Handler", 0x451, 2, GLOBAL_FUNCTION, 1)
          .symbol("Alias", 0x451, 0, GLOBAL_FUNCTION, 1)
          .symbol("_start", 0x460, 0, GLOBAL_LABEL, 1)
          .symbol("after", 0x471, 2, GLOBAL_FUNCTION, 1)
          .symbol("constants", 0x4E0, 0, GLOBAL_LABEL, 1)
          .symbol("_sdata", 0x8000_0000, 0, GLOBAL_LABEL, 2)
          .symbol("flag", 0x8000_0001, 1, GLOBAL_OBJECT, 2)
          .symbol("rom_call", 0x601, 8, GLOBAL_FUNCTION, ABSOLUTE)
          .symbol("undefined", 0, 0, WEAK_FUNCTION, 0)
          .read("a.elf")
          .symbols();

  @ParameterizedTest
  @CsvSource({
    "0x3FF, 0x000003FF", "0x400, timer_start (0x00000400)", "0x410, inner (0x00000410)",
    "0x412, timer_start+0x12 (0x00000412)", "0x41F, timer_start+0x1F (0x0000041F)",
        "0x420, 0x00000420",
    "0x430, 0x00000430", "0x450, Default_Handler (0x00000450)", "0x452, 0x00000452",
    "0x46E, _start+0xE (0x0000046E)", "0x472, 0x00000472", "0x4E0, 0x000004E0",
    "0x4FF, table+0xF (0x000004FF)", "0x500, 0x00000500", "0x600, 0x00000600",
    "0x80000000, 0x80000000", "0x80000001, flag (0x80000001)", "0x80000018, 0x80000018"
  })
  void describesAddresses(long address, String expected) {
    assertThat(symbols.describe((int) address)).isEqualTo(expected);
  }

  @Test
  void aGlobalBeatsALocalAndOnlyFunctionsLoseBitZero() {
    assertThat(symbols.require("timer_start"))
        .isEqualTo(new Symbol("timer_start", 0x400, 0x20, true));
    assertThat(symbols.require("flag")).isEqualTo(new Symbol("flag", 0x8000_0001, 1, false));
  }

  @Test
  void scriptAndAbsoluteSymbolsAreFoundByName() {
    assertThat(symbols.require("_sdata").address()).isEqualTo(0x8000_0000);
    assertThat(symbols.require("rom_call").address()).isEqualTo(0x600);
  }

  @ParameterizedTest
  @ValueSource(strings = {"$t", "$d.1", ".text", "main.c", "undefined", ""})
  void bookkeepingIsNoSymbol(String name) {
    assertThatThrownBy(() -> symbols.require(name))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("no symbol");
  }

  @Test
  void aMissingNameGetsSuggestionsOrTheReason() {
    assertThatThrownBy(() -> symbols.require("timer_strat"))
        .hasMessage("no symbol 'timer_strat'; did you mean timer_start?");
    assertThatThrownBy(() -> symbols.require("handler"))
        .hasMessageEndingWith("Bus_Handler, Default_Handler?");
    assertThatThrownBy(() -> symbols.require("zzzzzz")).hasMessageContaining("nor any like it");
    assertThatThrownBy(() -> Symbols.NONE.require("main"))
        .hasMessageContaining("stripped or not an ELF");
  }

  @Test
  void localsAtDifferentAddressesAreAmbiguous() {
    assertThatThrownBy(() -> symbols.require("helper"))
        .hasMessageContaining("ambiguous: 0x00000440 in a.elf, 0x00000444 in a.elf");
  }

  @Test
  void mergedImagesMustAgreeOnAName() {
    Symbols other =
        new ElfBuilder()
            .code(0x900, new byte[8])
            .symbol("timer_start", 0x901, 8, WEAK_FUNCTION, 1)
            .symbol("rom_call", 0x601, 0, GLOBAL_FUNCTION, ABSOLUTE)
            .read("b.elf")
            .symbols();
    Symbols both = Symbols.merge(List.of(symbols, Symbols.NONE, other));

    assertThatThrownBy(() -> both.require("timer_start"))
        .hasMessageContaining("ambiguous: 0x00000400 in a.elf, 0x00000900 in b.elf");
    assertThat(both.require("rom_call").address()).isEqualTo(0x600);
    assertThat(both.describe(0x902)).isEqualTo("timer_start+0x2 (0x00000902)");
    assertThat(Symbols.merge(List.of(Symbols.NONE)).isEmpty()).isTrue();
  }
}
