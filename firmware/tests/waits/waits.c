// Loops that wait in the usual ways, and some that only look as if they did. A test puts one in
// `chosen` when main is reached. Each takes some tens of thousands of cycles.
#include <sec2410/sdk.h>

#define TICK 9001u
#define LONG 30000u
#define FOR_EVER 0x7FFFFFFFu
#define BIT_OF(address, bit)                                                \
  (*(volatile uint32_t *)(((uint32_t)(address)&0xF0000000u) + 0x02000000u + \
                          ((uint32_t)(address)&0xFFFFFu) * 32 + (bit)*4))
#define BUFFER_WORD (*(volatile uint32_t *)0x20004000u)

static volatile uint32_t ticks;
static volatile uint32_t sink;

void SysTick_Handler(void) {
  ticks++;
  BUFFER_WORD = ticks;
}

static void start_ticks(uint32_t interrupt) {
  SysTick->LOAD = TICK - 1;
  SysTick->VAL = 0;
  SysTick->CTRL = SysTick_CTRL_ENABLE_Msk | interrupt;
}

static void start_timer(uint8_t shift, uint16_t reload) {
  sink = timer_start(
      0, &(timer_config_t){.mode = TIMER_MODE_PERIODIC, .reload = reload, .shift = shift});
}

static __attribute__((noinline)) uint32_t milliseconds(void) { return ticks; }

static void counted(void) {
  for (uint32_t left = LONG / 4; left != 0; left--) {
    __NOP();
  }
}

static void counted_in_memory(void) {
  for (volatile int i = 0; i < (int)LONG / 8; i++) {
  }
}

static void counted_in_a_halfword(void) {
  for (volatile int16_t i = -1500; i < 1500; i++) {
  }
}

static void counted_in_64_bits(void) {
  for (volatile uint64_t left = 0x100000000u + 900; left > 0xFFFFFFFFu - 900; left--) {
  }
}

static void counted_under_interrupts(void) {
  start_ticks(SysTick_CTRL_TICKINT_Msk);
  counted();
}

static void variable(void) {
  start_ticks(SysTick_CTRL_TICKINT_Msk);
  while (ticks < 4) {
  }
}

static void variable_through_a_call(void) {
  start_ticks(SysTick_CTRL_TICKINT_Msk);
  for (uint32_t start = milliseconds(); milliseconds() - start < 4;) {
  }
}

static void variable_by_its_bit(void) {
  start_ticks(SysTick_CTRL_TICKINT_Msk);
  while (!BIT_OF(&BUFFER_WORD, 2)) {
  }
}

static uint32_t await_count_flag(uint32_t laps) {
  while (!(SysTick->CTRL & SysTick_CTRL_COUNTFLAG_Msk) && --laps != 0) {
  }
  return laps;
}

static void flag_before_its_time_out(void) {
  start_ticks(0);
  for (int i = 0; i < 4; i++) {
    sink += await_count_flag(FOR_EVER);
  }
}

static void time_out_before_its_flag(void) { sink = await_count_flag(LONG / 8); }

static void cycle_counter(void) {
  DWT->CYCCNT = -LONG / 2;
  for (uint32_t start = DWT->CYCCNT; DWT->CYCCNT - start < LONG;) {
  }
}

static void cycle_counter_to_a_deadline(void) {
  for (uint32_t deadline = DWT->CYCCNT + LONG; (int32_t)(DWT->CYCCNT - deadline) < 0;) {
  }
}

static void cycle_counter_in_microseconds(void) {
  DWT->CYCCNT = 0x12340001;
  for (uint32_t start = DWT->CYCCNT / 60; DWT->CYCCNT / 60 - start < LONG / 60;) {
  }
}

static void system_timer_summed(void) {
  SysTick->LOAD = 0xFFFFFF;
  SysTick->CTRL = SysTick_CTRL_ENABLE_Msk;
  uint32_t last = SysTick->VAL;
  for (uint32_t passed = 0; passed < LONG;) {
    uint32_t now = SysTick->VAL;
    passed += (last - now) & 0xFFFFFF;
    last = now;
  }
}

static void system_timer_across_wraps(void) {
  start_ticks(0);
  for (int i = 0; i < 4; i++) {
    while (SysTick->VAL > 4000) {
    }
    while (SysTick->VAL <= 4000) {
    }
  }
}

static void timer_with_a_prescaler(void) {
  start_timer(5, 0xFFFF);
  for (uint16_t start = timer_count(0); (uint16_t)(start - timer_count(0)) < LONG / 32;) {
  }
}

static void timer_interrupt_pending(void) {
  start_timer(0, LONG);
  while (!NVIC_GetPendingIRQ(timer_irq(0))) {
  }
}

static void watchdog_step(void) {
  WDT->CTL = WDT_CTL_ENABLE_Msk;
  for (uint16_t start = WDT->COUNT; WDT->COUNT == start;) {
  }
}

static void smart_card_counter(void) {
  SC->DCL = 200;
  SC->LCR = SC_LCR_DCEN_Msk;
  while (SC->DCL > 195) {
  }
}

static void uart_line_status(void) {
  sink = uart_init(115200, UART_8N1);
  for (int i = 0; i < 5; i++) {
    UART->THR = 'a';
    for (int laps = FOR_EVER; !(UART->LSR & UART_LSR_XMIT_EMPTY_Msk) && laps > 0; laps--) {
      sink = (uint32_t)laps;
    }
  }
}

static void random_numbers(void) {
  for (uint32_t x = 1; x >> 20 != 0x555; x = x * 1664525 + 1013904223) {
    sink = x;
  }
}

static void squares(void) {
  for (uint32_t step = 1, sum = 0; sum < 9000000; step++) {
    sink = sum += step;
  }
}

static void filling(void) {
  for (volatile uint32_t *word = &BUFFER_WORD; word < &BUFFER_WORD + 2000; word++) {
    *word = 7;
  }
}

static void kicking(void) {
  WDT->CTL = WDT_CTL_ENABLE_Msk;
  for (int i = 0; i < 3000; i++) {
    watchdog_kick();
  }
}

static void profile_counter(void) {
  for (int i = 0; i < 3000; i++) {
    sink += DWT->LSUCNT;
  }
}

static void unused_offset(void) {
  for (int i = 0; i < 3000; i++) {
    sink = *(volatile uint32_t *)(WDT_BASE + 0x40);
  }
}

void (*volatile chosen)(void);

void (*const volatile loops[])(void) = {
    counted,
    counted_in_memory,
    counted_in_a_halfword,
    counted_in_64_bits,
    counted_under_interrupts,
    variable,
    variable_through_a_call,
    variable_by_its_bit,
    flag_before_its_time_out,
    time_out_before_its_flag,
    cycle_counter,
    cycle_counter_to_a_deadline,
    cycle_counter_in_microseconds,
    system_timer_summed,
    system_timer_across_wraps,
    timer_with_a_prescaler,
    timer_interrupt_pending,
    watchdog_step,
    smart_card_counter,
    uart_line_status,
    random_numbers,
    squares,
    filling,
    kicking,
    profile_counter,
    unused_offset,
};

int main(void) {
  clock_enable(CLK_DEV_CLK_EN_AMBA_SRAM_EN_Msk | CLK_DEV_CLK_EN_SC_CLK_EN_Msk |
               CLK_DEV_CLK_EN_SPI_CLK_EN_Msk);
  SPI->CTL |= SPI_CTL_CACHE_EN_Msk;
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
  DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk | DWT_CTRL_LSUEVTENA_Msk;
  (chosen ? chosen : loops[0])();
  return 0;
}
