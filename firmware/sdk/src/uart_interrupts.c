// The UART's interrupt-driven mode. The rings and LSR are touched only with interrupts masked.
#include <sec2410/nvic.h>
#include <sec2410/startup.h>

#include "ring.h"
#include "uart_mode.h"

#define FIFO_SIZE 16
#define RECEIVE_INTERRUPTS (UART_IER_ERDAI_Msk | UART_IER_ELSI_Msk)

static ring_t received;
static ring_t to_send;

// Moves what it can between the FIFOs and the rings. Returns LSR as it was before sending.
static uint8_t move_bytes(void) {
  uint8_t status;
  while ((status = uart_read_status()) & UART_LSR_DATA_READY_Msk) {
    uint8_t byte = UART->RBR;
    if (ring_is_full(&received)) {
      uart_error_counts.dropped++;
    } else {
      ring_add(&received, byte);
    }
  }
  if (status & UART_LSR_THRE_Msk) {
    for (int room = FIFO_SIZE; room > 0 && !ring_is_empty(&to_send); room--) {
      UART->THR = ring_take(&to_send);
    }
    if (ring_is_empty(&to_send)) {
      UART->IER = RECEIVE_INTERRUPTS;
    }
  }
  return status;
}

// WFI ignores PRIMASK, but no other reason why the UART's interrupt could not be taken.
static bool interrupt_ends_sleep(void) {
  return __get_IPSR() == 0 && __get_BASEPRI() == 0 && __get_FAULTMASK() == 0 &&
         NVIC_GetEnableIRQ(UART_INT_IRQn);
}

// Waits inside a critical section, which it opens between tries. It does the handler's work itself,
// in case the handler cannot run.
static void wait_while(bool (*condition)(const ring_t *), const ring_t *ring, uint32_t primask) {
  while (condition(ring)) {
    if (interrupt_ends_sleep()) {
      __WFI();
    }
    critical_leave(primask);
    critical_enter();
    move_bytes();
  }
}

static void buffered_put(uint8_t byte) {
  uint32_t primask = critical_enter();
  wait_while(ring_is_full, &to_send, primask);
  ring_add(&to_send, byte);
  UART->IER = RECEIVE_INTERRUPTS | UART_IER_ETHREI_Msk;
  critical_leave(primask);
}

static int buffered_get(bool wait) {
  uint32_t primask = critical_enter();
  if (ring_is_empty(&received)) {
    move_bytes();
  }
  if (wait) {
    wait_while(ring_is_empty, &received, primask);
  }
  int byte = ring_is_empty(&received) ? -1 : ring_take(&received);
  critical_leave(primask);
  return byte;
}

// No interrupt tells of the last stop bit, so this polls.
static void buffered_flush(void) {
  for (bool drained = false; !drained;) {
    uint32_t primask = critical_enter();
    bool all_in_fifo = ring_is_empty(&to_send);
    drained = (move_bytes() & UART_LSR_XMIT_EMPTY_Msk) && all_in_fifo;
    critical_leave(primask);
  }
}

static const uart_mode_t buffered = {
    .put = buffered_put, .get = buffered_get, .flush = buffered_flush};

void UART_INT_IRQHandler(void) {
  uint32_t primask = critical_enter();
  // A request can still be pending when uart_init goes back to polling.
  if (uart_mode == &buffered) {
    move_bytes();
  }
  critical_leave(primask);
}

void uart_use_interrupts(uint8_t *receive, size_t receive_size, uint8_t *send, size_t send_size) {
  uart_flush();
  uint32_t primask = critical_enter();
  received = (ring_t){.bytes = receive, .size = receive_size};
  to_send = (ring_t){.bytes = send, .size = send_size};
  uart_mode = &buffered;
  UART->IER = RECEIVE_INTERRUPTS;
  UART->MCR |= UART_MCR_OUT2_Msk;
  NVIC_EnableIRQ(UART_INT_IRQn);
  critical_leave(primask);
}
