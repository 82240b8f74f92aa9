#include "selftest.h"

static volatile uint32_t handled_exception;

void XFER_DONE_IRQHandler(void) {
  handled_exception = NVIC_GetActive(XFER_DONE_IRQn) ? __get_IPSR() : 0;
}

static void test_interrupts(void) {
  NVIC_SetPriority(XFER_DONE_IRQn, 0x80);
  CHECK(*(volatile uint8_t *)(0xE000E400 + 106) == 0x80);
  NVIC_SetPriority(PendSV_IRQn, 0x40);
  CHECK(*(volatile uint32_t *)0xE000ED20 == 0x00400000);
  CHECK(NVIC_GetPriority(PendSV_IRQn) == 0x40);
  NVIC_SetPriorityGrouping(3);
  CHECK(NVIC_GetPriorityGrouping() == 3);

  NVIC_SetPendingIRQ(XFER_DONE_IRQn);
  __set_BASEPRI(0x80);
  NVIC_EnableIRQ(XFER_DONE_IRQn);
  CHECK(NVIC_GetPendingIRQ(XFER_DONE_IRQn) && handled_exception == 0);
  __set_BASEPRI(0);
  __ISB();
  CHECK(handled_exception == 16 + 106);
  NVIC_DisableIRQ(XFER_DONE_IRQn);
  CHECK(!NVIC_GetEnableIRQ(XFER_DONE_IRQn));
  CHECK(SysTick_Config(0x1000001) == 1);
}

static void test_intrinsics(void) {
  CHECK(__REV(0x12345678) == 0x78563412);
  CHECK(__REV16(0x12345678) == 0x34127856);
  CHECK(__RBIT(0x12345678) == 0x1E6A2C48);
  CHECK(__CLZ(0) == 32);

  volatile uint8_t byte = 1;
  CHECK(__STREXB(__LDREXB(&byte) + 1, &byte) == 0 && byte == 2);
  volatile uint16_t half = 1;
  __LDREXH(&half);
  __CLREX();
  CHECK(__STREXH(2, &half) == 1 && half == 1);
}

static void test_clock_gates(void) {
  clock_enable(CLK_DEV_CLK_EN_TIMER_CLK_EN_Msk | CLK_DEV_CLK_EN_AES_CLK_EN_Msk);
  clock_disable(CLK_DEV_CLK_EN_AES_CLK_EN_Msk);
  CHECK(clock_is_enabled(CLK_DEV_CLK_EN_TIMER_CLK_EN_Msk));
  CHECK(!clock_is_enabled(CLK_DEV_CLK_EN_TIMER_CLK_EN_Msk | CLK_DEV_CLK_EN_AES_CLK_EN_Msk));
}

void test_core(void) {
  test_interrupts();
  test_intrinsics();
  test_clock_gates();
}
