// Firmware that a host can replace: its DFU run-time interface leads to the boot ROM's update mode.
#include <sec2410/sdk.h>
#include <stdio.h>

enum { DFU_DETACH = 0, DFU_GETSTATUS = 3 };

static bool is_asked_to_leave;

// A status of zeros is OK, in the state appIDLE.
static int serve(const usb_setup_t *setup, uint8_t *data) {
  if (setup->request == DFU_GETSTATUS) {
    __builtin_memset(data, 0, 6);
    return 6;
  }
  is_asked_to_leave = setup->request == DFU_DETACH;
  return is_asked_to_leave ? 0 : USB_REFUSE;
}

// The host must first have the request's status stage.
static void work(void) {
  if (is_asked_to_leave && usb_has_ended(USB_IN, NULL)) {
    boot_request_update();
  }
}

static void configure(bool configured) { (void)configured; }

// As the boot ROM's: it downloads 256 bytes at a time, and detaches by itself.
static const uint8_t functional_descriptor[] = {
    9, 0x21, 0x0D, USB_WORD(1000), USB_WORD(256), USB_WORD(0x0110)};

static const usb_function_t run_time = {.class = 0xFE,
                                        .subclass = 1,
                                        .protocol = 1,
                                        .class_descriptor = functional_descriptor,
                                        .configure = configure,
                                        .request = serve,
                                        .work = work};

// The ids are among those that pid.codes keeps for tests.
static const usb_device_t device = {.vendor = 0x1209,
                                    .product = 0x0003,
                                    .release = 0x0100,
                                    .manufacturer = "SEC2410 emulator",
                                    .name = "SEC2410 update example",
                                    .serial_number = "000000002410",
                                    .milliamperes = 100,
                                    .functions = {&run_time}};

int main(void) {
  puts("ready");
  usb_start(&device);
  for (;;) {
    __disable_irq();
    if (!usb_has_work()) {
      __WFI();
    }
    __enable_irq();
    usb_work();
  }
}
