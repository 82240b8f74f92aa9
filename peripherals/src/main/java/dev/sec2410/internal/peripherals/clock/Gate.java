package dev.sec2410.internal.peripherals.clock;

/** The bits of DEV_CLK_EN (datasheet table 23.2). */
public enum Gate {
  SDC1_CLK_EN(3, "the first SD controller"),
  SDC2_CLK_EN(4, "the second SD controller"),
  SIE_CLK_EN(7, "the USB device and its PHY"),
  UART_CLK_EN(8, "the UART"),
  SC_CLK_EN(9, "the smart card controller"),
  SPI_CLK_EN(10, "the SPI controller, execute-in-place included"),
  AES_CLK_EN(11, "the AES engine"),
  FMDU_CLK_EN(12, "the flash media DMA unit"),
  AMBA_SRAM_EN(13, "the buffer RAM"),
  TIMER_CLK_EN(14, "the timers");

  final int bit;
  final String block;

  Gate(int bit, String block) {
    this.bit = bit;
    this.block = block;
  }
}
