package dev.sec2410.internal.peripherals.gpio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.internal.core.state.ResetKind;
import dev.sec2410.internal.peripherals.Bench;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GpioBlockTest {
  private static final int BOND_OPT = 0x4000_0802;

  private final Bench bench = new Bench();
  private final GpioBlock block = new GpioBlock(bench.time, 0, bench);

  @BeforeEach
  void mount() {
    bench.mount(0x4000_0800, block);
  }

  @Test
  void revisionAndIdentityAreReadOnly() {
    bench.write(0x4000_0800, 2, 0x1234);
    assertThat(bench.read(0x4000_0800, 2)).isEqualTo(0x8000);
  }

  @Test
  void bondOptionsAreValidOneMicrosecondAfterThePullUps() {
    bench.write8(BOND_OPT, 0x80);
    bench.time.advance(59);
    assertThat(bench.read8(BOND_OPT)).isEqualTo(0x80);
    bench.time.advance(1);
    assertThat(bench.read8(BOND_OPT)).isEqualTo(0x90);
    assertThat(bench.diagnostics).singleElement().asString().startsWith("bond-options-early");
  }

  @Test
  void utilConfigRoutesThePinsUntilAReset() {
    bench.write8(0x4000_080A, 0xFF);
    assertThat(bench.read8(0x4000_080A)).isEqualTo(0x06);
    bench.write8(0x4000_080A, 0x02);
    assertThat(block.uartHasPins().isHigh()).isTrue();
    assertThat(block.spiLacksPins().isHigh()).isFalse();
    block.reset(ResetKind.SOFT);
    assertThat(block.uartHasPins().isHigh()).isFalse();
    assertThat(bench.diagnostics).isEmpty();
  }
}
