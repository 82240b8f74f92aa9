package dev.sec2410.internal.core.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sec2410.internal.core.state.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MemoryRestoreTest {
  @Test
  void watchersHearOfEachRunOfDifferingBytesAndOfNoOther() {
    Memory memory = Memory.ram(4099);
    byte[] original = new byte[4099];
    new Random(1).nextBytes(original);
    memory.load(0, original);
    SavedState saved = SavedState.of(memory);
    for (int offset : new int[] {0, 2, 1023, 1024, 1025, 1026, 1027, 1028, 4095, 4096, 4098}) {
      memory.poke(offset, 1, ~original[offset]);
    }
    List<String> heard = new ArrayList<>();
    memory.watch((offset, length) -> heard.add(offset + "+" + length));

    saved.restoreInto(memory);
    assertThat(memory.copy()).isEqualTo(original);
    assertThat(heard).containsExactly("0+1", "2+1", "1023+6", "4095+2", "4098+1");

    heard.clear();
    saved.restoreInto(memory);
    assertThat(heard).isEmpty();
  }

  @Test
  void aMemoryOfAnotherSizeIsRefused() {
    SavedState saved = SavedState.of(Memory.ram(8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> saved.restoreInto(Memory.ram(12)))
        .withMessage("the saved memory has 8 bytes, not 12");
  }
}
