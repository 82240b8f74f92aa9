// USB Device Firmware Upgrade 1.1. Each target has an interface, where DFU would give it an
// alternate setting, because the SIE does not tell firmware which setting the host has chosen.
#include "dfu.h"

#include <sec2410/gpio.h>
#include <sec2410/reset.h>
#include <sec2410/usb.h>
#include <string.h>

#include "download.h"
#include "gpio_access.h"
#include "launch.h"
#include "report.h"

#define VBUS_DET 3u
#define PULL_DOWN_US 2u

// For the status stage of DFU_DETACH, and then for the host to see that the device has gone.
#define FAREWELL_US 2000u

// A request's bmRequestType and bRequest.
enum {
  DETACH = 0x2100,
  DNLOAD = 0x2101,
  GETSTATUS = 0xA103,
  CLRSTATUS = 0x2104,
  GETSTATE = 0xA105,
  ABORT = 0x2106,
  GET_REPORT = 0xC100,  // Ours.
};

typedef enum {
  IDLE = 2,
  DNLOAD_SYNC = 3,
  DNLOAD_IDLE = 5,
  MANIFEST_SYNC = 6,
  ERROR = 10,
} state_t;

typedef enum {
  OK = 0,
  ERR_TARGET = 1,
  ERR_FILE = 2,
  ERR_WRITE = 3,
  ERR_PROG = 6,
  ERR_ADDRESS = 8,
  ERR_NOTDONE = 9,
  ERR_STALLEDPKT = 15,
} status_t;

enum { CAN_DNLOAD = 0x01, MANIFESTATION_TOLERANT = 0x04, WILL_DETACH = 0x08 };

static state_t state;
static status_t status;
static unsigned target;
static uint8_t piece[USB_CONTROL_MAX];
static size_t piece_size;
static bool is_complete, is_leaving;

static status_t status_of(rejection_t rejection) {
  switch (rejection) {
    case NOT_SECURE:
    case NEEDS_SECURE_MODE:
    case WRONG_AES_KEY:
    case CANNOT_RUN_IN_PLACE:
      return ERR_TARGET;
    case NO_CARD:
    case CARD_NOT_STARTED:
    case NOT_WRITABLE:
      return ERR_WRITE;
    case WRITE_FAILED:
      return ERR_PROG;
    case BAD_REGION:
    case BAD_SECTION:
    case TOO_LONG:
      return ERR_ADDRESS;
    case TRUNCATED:
      return ERR_NOTDONE;
    default:
      return ERR_FILE;
  }
}

static void become(state_t next, status_t why) {
  if (!is_complete) {
    download_abandon();
  }
  state = next;
  status = why;
}

static int stall(void) {
  if (state != ERROR) {
    become(ERROR, ERR_STALLEDPKT);
  }
  return USB_REFUSE;
}

static int take_piece(const usb_setup_t *setup, const uint8_t *data) {
  if (state == IDLE && setup->length != 0) {
    is_complete = false;
    target = setup->index;
    report.of_download = ACCEPTED;
    download_begin(target);
  } else if (state != DNLOAD_IDLE || setup->index != target) {
    return stall();
  }
  piece_size = setup->length;
  memcpy(piece, data, piece_size);
  state = piece_size != 0 ? DNLOAD_SYNC : MANIFEST_SYNC;
  return 0;
}

// The work is done before the answer, which the host waits for, so there is never a busy state.
static void synchronize(void) {
  bool is_last = state == MANIFEST_SYNC;
  rejection_t rejection = is_last ? download_finish() : download_take(piece, piece_size);
  report.of_download = rejection;
  if (rejection != ACCEPTED) {
    become(ERROR, status_of(rejection));
  } else {
    is_complete = is_last;
    state = is_last ? IDLE : DNLOAD_IDLE;
  }
}

static int get_status(uint8_t *data) {
  if (state == DNLOAD_SYNC || state == MANIFEST_SYNC) {
    synchronize();
  }
  const uint8_t answer[] = {status, 0, 0, 0, state, 0};
  memcpy(data, answer, sizeof answer);
  return sizeof answer;
}

static int return_to_idle(bool may) {
  if (!may) {
    return stall();
  }
  become(IDLE, OK);
  return 0;
}

static int serve(const usb_setup_t *setup, uint8_t *data) {
  switch (setup->type << 8 | setup->request) {
    case DETACH:
      is_leaving = state == IDLE;
      return is_leaving ? 0 : stall();
    case DNLOAD:
      return take_piece(setup, data);
    case GETSTATUS:
      return get_status(data);
    case CLRSTATUS:
      return return_to_idle(state == ERROR);
    case GETSTATE:
      data[0] = state;
      return 1;
    case ABORT:
      return return_to_idle(state == IDLE || state == DNLOAD_IDLE);
    case GET_REPORT:
      memcpy(data, &report, sizeof report);
      return sizeof report;
    default:
      return stall();
  }
}

// A bus reset takes the configuration away, and starts the new firmware (DFU 1.1, section 7).
static void configure(bool configured) {
  is_leaving |= is_complete && !configured;
  become(IDLE, OK);
}

static void work(void) {}

static const uint8_t functional_descriptor[] = {9,
                                                0x21,
                                                CAN_DNLOAD | MANIFESTATION_TOLERANT | WILL_DETACH,
                                                USB_WORD(1000),
                                                USB_WORD(USB_CONTROL_MAX),
                                                USB_WORD(0x0110)};

#define TARGET(text)                                                                     \
  &(const usb_function_t) {                                                              \
    .class = 0xFE, .subclass = 1, .protocol = 2, .name = text,                           \
    .class_descriptor = functional_descriptor, .configure = configure, .request = serve, \
    .work = work                                                                         \
  }

// The ids are among those that pid.codes keeps for tests.
static const usb_device_t device = {
    .vendor = 0x1209,
    .product = 0x0002,
    .release = 0x0100,
    .manufacturer = "SEC2410 emulator",
    .name = "SEC2410 bootloader",
    .serial_number = "000000002410",
    .milliamperes = 300,
    .functions = {[SOURCE_SPI] = TARGET("spi"),
                  [SOURCE_SD1] = TARGET("sd1"),
                  [SOURCE_SD2] = TARGET("sd2"),
                  [TARGET_RAM] = TARGET("ram")},
};

static bool has_host(void) {
  gpio_input(VBUS_DET, GPIO_PULL_DOWN);
  wait_microseconds(PULL_DOWN_US);
  return gpio_read(VBUS_DET);
}

static void sleep_until_work(void) {
  __disable_irq();
  if (!usb_has_work()) {
    __WFI();
  }
  __enable_irq();
}

void dfu_serve(void) {
  report_publish(has_host());
  state = IDLE;
  usb_start(&device);
  while (!is_leaving) {
    sleep_until_work();
    usb_work();
  }
  wait_microseconds(FAREWELL_US);
  usb_stop();
  wait_microseconds(FAREWELL_US);
  if (is_complete && target == TARGET_RAM) {
    launch();
  }
  reset_device();
}
