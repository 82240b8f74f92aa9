#include <sec2410/clock.h>
#include <sec2410/nvic.h>
#include <sec2410/transport.h>

#define CONTEXTS 32u
#define FIRST_INTERRUPT 16
#define RESET_THROTTLE 16u

static size_t allocated;
static uint32_t notified;
static uint16_t lengths[CONTEXTS];
static volatile bool woken;

void transport_wake(void) {
  NVIC_DisableIRQ((IRQn_Type)(__get_IPSR() - FIRST_INTERRUPT));
  woken = true;
}

void WQ_FIFO_INTR_IRQHandler(void) { transport_wake(); }

// A level that is still high stays pending.
void transport_arm(IRQn_Type irq) {
  if (!NVIC_GetEnableIRQ(irq)) {
    NVIC_ClearPendingIRQ(irq);
    NVIC_EnableIRQ(irq);
  }
}

void transport_note_wake(void) { woken = true; }

bool transport_has_woken(void) { return woken; }

void transport_forget_wake(void) { woken = false; }

void transport_init(void) {
  clock_enable(CLK_DEV_CLK_EN_AMBA_SRAM_EN_Msk);
  BRIDGE->ARB_THROTTLE_FMDU = 18;
  BRIDGE->ARB_THROTTLE_SIE = 18;
  BRIDGE->ARB_THROTTLE_MCU = 4;
  BRIDGE->WQ_FIFO_CTL = BRIDGE_WQ_FIFO_CTL_INT_ENABLE_Msk;
  transport_arm(WQ_FIFO_INTR_IRQn);
}

uint8_t *transport_allocate(size_t size) {
  if (size > SEC2410_BUFFER_RAM_SIZE - allocated) {
    __builtin_trap();
  }
  allocated += (size + 3u) & ~3u;
  return (uint8_t *)(SEC2410_BUFFER_RAM_BASE + SEC2410_BUFFER_RAM_SIZE - allocated);
}

// One driver may collect another's notification, which must then get its turn too.
static void collect(void) {
  while (BRIDGE->WQ_FIFO_CTL & BRIDGE_WQ_FIFO_CTL_FIFO_CNT_Msk) {
    uint32_t notification = BRIDGE->WQ_FIFO;
    unsigned context = notification % CONTEXTS;
    notified |= 1u << context;
    lengths[context] = (uint16_t)(notification >> BRIDGE_WQ_FIFO_LENGTH_Pos);
    woken = true;
  }
  transport_arm(WQ_FIFO_INTR_IRQn);
}

void transport_stop(void) {
  collect();
  notified = 0;
  NVIC_DisableIRQ(WQ_FIFO_INTR_IRQn);
  BRIDGE->WQ_FIFO_CTL = 0;
  BRIDGE->ARB_THROTTLE_FMDU = BRIDGE->ARB_THROTTLE_SIE = BRIDGE->ARB_THROTTLE_MCU = RESET_THROTTLE;
}

bool transport_take(unsigned context, size_t *length) {
  collect();
  if (!(notified & 1u << context)) {
    return false;
  }
  notified &= ~(1u << context);
  if (length) {
    *length = lengths[context];
  }
  return true;
}
