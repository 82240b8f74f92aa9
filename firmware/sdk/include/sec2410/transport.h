// The transport of the SIE and the FMDU (datasheet chapter 21). Make all calls from one thread.
#ifndef SEC2410_TRANSPORT_H
#define SEC2410_TRANSPORT_H

#include <sec2410.h>
#include <stdbool.h>
#include <stddef.h>

// An entry of a WRLUT (21.10). Its addresses are those of transport_address.
typedef volatile struct { uint32_t data, completion, length, context; } work_request_t;

// An endpoint's descriptor (21.12).
typedef volatile struct {
  uint8_t control, extended, interrupts, masks;
  uint16_t mtu, reserved;
  uint32_t count, padding;
} endpoint_t;

// The bits of control, of extended, and of interrupts and masks.
enum { EP_BLK_XFR_EN = 0x01, EP_CONT_MODE = 0x02, EP_NO_LAST = 0x04, EP_FLUSH_DONE = 0x10 };
enum { EP_SEND_ZLP = 0x02, EP_RESET = 0x04, EP_STALL = 0x08, EP_PERSISTANT_STALL = 0x10 };
enum {
  EP_BLK_XFR_COMPLETE = 0x01,
  EP_NAK = 0x04,
  EP_ACK = 0x08,
  EP_ZLP = 0x10,
  EP_OVERRUN = 0x20,
  EP_RESIDUAL = 0x40,
  EP_DEVICE_ERROR = 0x80,
};

// In a work queue element.
enum { WQE_LAST = 0x80, WQE_FLUSH = 0xFF };

// A read endpoint sends what it reads from RAM, and a write endpoint writes what it receives.
enum { EP_READ = 0, EP_WRITE = 8 };

// Index the last two by the endpoint's number plus EP_READ or EP_WRITE.
#define SIE_WRLUT ((work_request_t *)(SIE_BASE + 0x100))
#define FMDU_WRLUT ((work_request_t *)(FMDU_BASE + 0x100))
#define SIE_ENDPOINTS ((endpoint_t *)(SIE_BASE + 0x300))
#define FMDU_ENDPOINTS ((endpoint_t *)(FMDU_BASE + 0x300))

// The work queues, for the same indices.
#define QUEUE_OFFSET(index) (0x100 + 0x80 * ((index) / EP_WRITE) + 8 * ((index) % EP_WRITE))
#define MCU_QUEUE(index) ((volatile uint8_t *)(MCU_WQ_BASE + QUEUE_OFFSET(index)))
#define SIE_QUEUE(index) ((volatile uint8_t *)(SIE_WQ_BASE + QUEUE_OFFSET(index)))
#define FMDU_QUEUE(index) ((volatile uint8_t *)(FMDU_WQ_BASE + QUEUE_OFFSET(index)))

// How the SIE and the FMDU address something on CR_AHB.
static inline uint32_t transport_address(const volatile void *place) {
  return (uintptr_t)place & 0xFFFFFu;
}

static inline void transport_describe(work_request_t *request, const volatile void *data,
                                      size_t length, const volatile void *queue, uint8_t context) {
  request->data = transport_address(data);
  request->completion = transport_address(queue);
  request->length = length;
  request->context = context;
}

// Turns on the buffer RAM, sets the throttle counts of table 21.3, and has notifications to the
// processor end a sleep.
void transport_init(void);

// Undoes that, but for the buffer RAM's clock, and drops the notifications that wait.
void transport_stop(void);

// Takes word-aligned buffer RAM for good, from its top down. It traps when there is none left.
uint8_t *transport_allocate(size_t size);

// Whether a notification with a context below 32 has come to the processor since the last call for
// that context. If so, and length is not NULL, it gives the notification's length.
bool transport_take(unsigned context, size_t *length);

// These let a driver work in a thread, and sleep between. Such an interrupt only ends the sleep and
// disables itself, so give it transport_wake as its handler, and arm it before each look at its
// cause. transport_has_woken tells whether one has come since transport_forget_wake, or whether
// other work has been announced by transport_note_wake.
void transport_wake(void);
void transport_note_wake(void);
void transport_arm(IRQn_Type irq);
bool transport_has_woken(void);
void transport_forget_wake(void);

#endif
