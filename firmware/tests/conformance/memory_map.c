// Bit-banding (datasheet 7.3), and the SEC2410's own map (4.6, tables 4.2 and 4.3), which QEMU's
// board does not share.
#include "harness/test.h"

static uint32_t alias(uint32_t address, unsigned bit) {
  return (address & 0xF0000000) + 0x02000000 + (address & 0xFFFFF) * 32 + bit * 4;
}

TEST(bit_band_reads_each_bit) {
  start_clock(AMBA_SRAM_EN);
  WORD(BUFFER_RAM) = 0x8421C3A5;
  for (unsigned bit = 0; bit < 32; bit++) {
    EXPECT(0x8421C3A5 >> bit & 1, WORD(0x22080000 + 4 * bit));
  }
}

TEST(bit_band_writes_bit_zero_of_the_value) {
  const uint32_t last = BUFFER_RAM_END - 4;
  start_clock(AMBA_SRAM_EN);
  WORD(last) = 0x0000FFFF;
  WORD(alias(last, 31)) = 1;
  WORD(alias(last, 16)) = 0xFF;
  WORD(alias(last, 9)) = 0;
  WORD(alias(last, 0)) = 0xFFFFFFFE;
  EXPECT(0x8001FDFE, WORD(last));
}

TEST(bit_band_takes_bytes_and_halfwords) {
  start_clock(AMBA_SRAM_EN);
  WORD(BUFFER_RAM) = 0;
  BYTE(alias(BUFFER_RAM, 10)) = 1;
  HALFWORD(alias(BUFFER_RAM, 29)) = 1;
  EXPECT(0x20000400, WORD(BUFFER_RAM));
  EXPECT(1, HALFWORD(alias(BUFFER_RAM, 10)));
  EXPECT(1, BYTE(alias(BUFFER_RAM, 29)));
  EXPECT(0, BYTE(alias(BUFFER_RAM, 28)));
}

TEST(bit_band_reaches_peripherals) {
  // A timer's reload value, or the UART's scratch register.
  uint32_t address = on_qemu() ? 0x40000008 : 0x40024007;
  start_clock(UART_CLK_EN);
  BYTE(address) = 0x0F;
  BYTE(alias(address, 7)) = 1;
  BYTE(alias(address, 1)) = 0;
  EXPECT(0x8D, BYTE(address));
  EXPECT(1, BYTE(alias(address, 2)));
}

static void expect_hole(unsigned line, uint32_t address) {
  RUN("1: ldr r1, [r0]", address);
  expect_fault(line, BUS_FAULT, PRECISERR | BFARVALID, after.mark);
  expect(line, address, taken[0].bfar);
}

#define EXPECT_HOLE(address) expect_hole(__LINE__, address)

TEST_NOT_ON_QEMU(holes_surround_each_memory) {
  start_clock(AMBA_SRAM_EN);
  EXPECT_HOLE(0x00010000);
  EXPECT_HOLE(0x0001FFFC);
  EXPECT_HOLE(CODE_RAM_END);
  EXPECT_HOLE(0x00050000);
  EXPECT_HOLE(DATA_RAM - 4);
  EXPECT_HOLE(DATA_RAM_END);
  EXPECT_HOLE(0x0007FFFC);
  EXPECT_HOLE(BUFFER_RAM - 4);
  EXPECT_HOLE(BUFFER_RAM_END);
  RUN("ldr r1, [r0]", alias(BUFFER_RAM_END, 0));
  EXPECT_TAKEN(BUS_FAULT);
  DEV_CLK_EN &= ~AMBA_SRAM_EN;
  SYNCHRONIZE();
  EXPECT_HOLE(BUFFER_RAM);
}

TEST_NOT_ON_QEMU(a_write_to_rom_is_a_bus_error) {
  const uint32_t address = 0xFFFC;
  RUN("ldr r1, [r0]; mvns r2, r1; str r2, [r0]; dsb; isb", address);
  EXPECT_TAKEN(BUS_FAULT);
  EXPECT(IMPRECISERR, taken[0].cfsr);
  EXPECT(after.r1, WORD(address));
  ACTLR = DISDEFWBUF;
  SYNCHRONIZE();
  RUN("1: str r0, [r0]", address);
  EXPECT_FAULT(BUS_FAULT, PRECISERR | BFARVALID);
  EXPECT(address, taken[0].bfar);
}

TEST_NOT_ON_QEMU(a_fetch_beyond_code_memory_is_a_bus_error) {
  static volatile uint16_t in_data_ram;
  in_data_ram = 0x4770;                 // bx lr
  HALFWORD(CODE_RAM_END - 2) = 0xBF00;  // nop
  SYNCHRONIZE();
  RUN("blx r0", ADDRESS(in_data_ram) | 1);
  EXPECT_FAULT_AT(BUS_FAULT, IBUSERR, ADDRESS(in_data_ram));
  RUN("blx r0", CODE_RAM_END - 1);
  EXPECT_FAULT_AT(BUS_FAULT, IBUSERR, CODE_RAM_END);
  HALFWORD(CODE_RAM_END - 2) = 0xF04F;  // The first half of mov.w.
  SYNCHRONIZE();
  RUN("blx r0", CODE_RAM_END - 1);
  EXPECT_FAULT_AT(BUS_FAULT, IBUSERR, CODE_RAM_END - 2);
}

TEST(a_prefetch_that_is_not_executed_does_not_fault) {
  HALFWORD(CODE_RAM_END - 2) = 0x4770;  // bx lr
  SYNCHRONIZE();
  RUN("blx r0", CODE_RAM_END - 1);
  EXPECT_NONE_TAKEN();
}
