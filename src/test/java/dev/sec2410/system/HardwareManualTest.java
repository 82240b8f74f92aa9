package dev.sec2410.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sec2410.Sec2410;
import dev.sec2410.Sec2410Builder;
import dev.sec2410.Until;
import dev.sec2410.hardware.Mount;
import dev.sec2410.hardware.Peripheral;
import dev.sec2410.hardware.Register;
import org.junit.jupiter.api.Test;

/** Runs the examples of docs/hardware.md. */
class HardwareManualTest {
  static final class Multiplier implements Peripheral {
    Multiplier(Mount mount) {
      Register a = mount.register("A", 0x0);
      Register b = mount.register("B", 0x4);
      mount.register("PRODUCT", 0x8).readOnly().readsFrom(() -> a.get() * b.get());
    }
  }

  private final Sec2410Builder builder = Mounted.idle();

  @Test
  void theMultiplierMultiplies() {
    builder.peripheral("MUL", 0x4009_0000, 0x10, Multiplier::new);
    try (Sec2410 chip = builder.build()) {
      chip.write("MUL.A", 6);
      chip.write("MUL.B", 7);
      assertThat(chip.read("MUL.PRODUCT")).isEqualTo(42);
    }
  }

  @Test
  void theAdcConverts() {
    builder.peripheral("ADC", 0x4008_0000, 0x10, 32, Adc::new);
    try (Sec2410 chip = builder.build()) {
      chip.peripheral("ADC", Adc.class).setInput(1100);
      chip.write("ADC.CTL", 1);
      chip.runUntil(Until.pin("ADC_BUSY", false));
      assertThat(chip.read("ADC.DATA")).isEqualTo(1365);
    }
  }
}
