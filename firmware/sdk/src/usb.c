// The bus's events, and the control requests that the SIE leaves to firmware (16.1.9).
#include <sec2410/clock.h>
#include <sec2410/gpio.h>
#include <sec2410/nvic.h>
#include <string.h>

#include "usb_descriptors.h"

#define VBUS_DET 3u
#define EP0_OUT 0x00u
#define EP0_IN USB_IN
#define SETUP_ENTRY 15u
#define SETUP_COMMAND_ADDRESS 0x100u  // 16.1.8.3
#define EP_TYPE_SHIFT 6

// The CSRs: two words for each endpoint's number, and then one for each interface.
#define INTERFACE_CSRS 0x20u
#define END_OF_CSRS 0x30u

#define TO_HOST 0x80u
#define KIND 0x60u
#define RECIPIENT 0x1Fu
#define TO_INTERFACE 0x01u
#define GET_DESCRIPTOR 6u

static const usb_device_t *device;
static uint8_t *setup_packet, *control_data;
static usb_setup_t setup;
static bool awaits_data, has_vbus, configured;

void USB_RESET_IRQHandler(void) { transport_wake(); }
void SET_CONF_IRQHandler(void) { transport_wake(); }
void SETUP_IRQHandler(void) { transport_wake(); }
void GPIO_3_IRQHandler(void) { transport_wake(); }

static bool is_high_speed(void) { return SIE->SIE_CONF & SIE_SIE_CONF_SPEED_Msk; }

size_t usb_bulk_packet_size(void) {
  return usb_packet_size(&(const usb_endpoint_t){.type = USB_BULK}, is_high_speed());
}

// ---- Endpoints

static void write_csr(uint16_t address, uint32_t value) {
  SIE->UDCCSR_DATA = value;
  SIE->UDCCSR_ADDR = address;
  SIE->UDCCSR_CNTR = SIE_UDCCSR_CNTR_CSR_WR_STRB_Msk;
  while (SIE->UDCCSR_CNTR & SIE_UDCCSR_CNTR_CSR_WR_STRB_Msk) {
  }
}

static void set_up_endpoint(uint8_t address, usb_type_t type, size_t packet_size) {
  endpoint_t *registers = usb_registers(address);
  registers->extended = (uint8_t)(type << EP_TYPE_SHIFT);
  registers->mtu = (uint16_t)packet_size;
}

static void declare_endpoint(const usb_endpoint_t *endpoint, uint32_t interface) {
  uint32_t number = endpoint->address & 3u;
  uint32_t sends = endpoint->address & USB_IN ? 1 : 0;
  uint32_t size = usb_packet_size(endpoint, is_high_speed());
  write_csr((uint16_t)(8 * number + (sends ? 0 : 4)),
            size << 19 | interface << 11 | 1u << 7 | endpoint->type << 5 | sends << 4 | number);
  set_up_endpoint(endpoint->address, endpoint->type, size);
}

static void configure(bool wanted) {
  if (!wanted && !configured) {
    return;
  }
  configured = wanted;
  for (const usb_function_t *const *function = device->functions; *function; function++) {
    for (const usb_endpoint_t *each = (*function)->endpoints; each->address; each++) {
      usb_registers(each->address)->control = wanted ? EP_CONT_MODE : 0;
      usb_cancel(each->address);
    }
    (*function)->configure(wanted);
  }
}

// A reset clears the endpoints' registers, and decides the size of their packets.
static void follow_reset(void) {
  configure(false);
  awaits_data = false;
  write_csr(0, SETUP_COMMAND_ADDRESS);
  write_csr(4, USB_CONTROL_PACKET << 19);
  set_up_endpoint(EP0_OUT, USB_CONTROL, USB_CONTROL_PACKET);
  set_up_endpoint(EP0_IN, USB_CONTROL, USB_CONTROL_PACKET);
  for (uint32_t interface = 0; device->functions[interface]; interface++) {
    const usb_endpoint_t *each = device->functions[interface]->endpoints;
    if (!each->address) {  // The SIE knows only of interfaces that a word names.
      write_csr((uint16_t)(INTERFACE_CSRS + 4 * interface),
                USB_CONTROL_PACKET << 19 | interface << 11 | 1u << 7);
    }
    for (; each->address; each++) {
      declare_endpoint(each, interface);
    }
  }
}

// ---- Control transfers

static bool has_setup(void) { return SIE->SIE_SRC & SIE_SIE_SRC_SETUP_Msk; }

// A setup packet disables endpoint 0, so an answer that a newer one has overtaken never goes out.
static void enable_control(void) {
  if (!has_setup()) {
    usb_registers(EP0_OUT)->control = EP_CONT_MODE;
    usb_registers(EP0_IN)->control = EP_CONT_MODE;
  }
}

static int serve_request(void) {
  if (setup.type == TO_HOST && setup.request == GET_DESCRIPTOR) {
    return usb_describe(device, setup.value, is_high_speed(), control_data);
  }
  bool is_for_function = (setup.type & KIND) && (setup.type & RECIPIENT) == TO_INTERFACE;
  for (unsigned interface = 0; device->functions[interface]; interface++) {
    if (configured && is_for_function && interface == setup.index) {
      return device->functions[interface]->request(&setup, control_data);
    }
  }
  return USB_REFUSE;
}

static void answer(int length) {
  if (length == USB_REFUSE) {
    if (!has_setup()) {
      usb_stall(EP0_IN);
      usb_stall(EP0_OUT);
    }
  } else if ((setup.type & TO_HOST) && setup.length) {
    bool falls_short = length < setup.length;
    usb_send(EP0_IN, control_data, falls_short ? length : setup.length, falls_short);
    usb_receive(EP0_OUT, control_data, 0);
  } else {
    usb_send(EP0_IN, control_data, 0, false);
  }
  enable_control();
}

static void follow_setup(void) {
  do {
    SIE->SIE_SRC = SIE_SIE_SRC_SETUP_Msk;
    memcpy(&setup, setup_packet, sizeof setup);
  } while (has_setup());
  usb_cancel(EP0_OUT);
  usb_cancel(EP0_IN);
  bool brings_data = !(setup.type & TO_HOST) && setup.length;
  awaits_data = brings_data && setup.length <= USB_CONTROL_MAX;
  if (awaits_data) {
    usb_receive(EP0_OUT, control_data, setup.length);
    enable_control();
  } else {
    answer(brings_data ? USB_REFUSE : serve_request());
  }
}

static void follow_control_data(void) {
  size_t length;
  if (awaits_data && usb_has_ended(EP0_OUT, &length) && !has_setup()) {
    awaits_data = false;
    answer(length == setup.length ? serve_request() : USB_REFUSE);
  }
}

// ---- The loop

// 16.1.9.8
static void follow_vbus(void) {
  if (gpio_read(VBUS_DET) != has_vbus) {
    has_vbus = !has_vbus;
    SIE->SIE_CONF ^= SIE_SIE_CONF_DISCONNECT_Msk;
    configure(false);
  }
}

bool usb_has_work(void) { return transport_has_woken(); }

void usb_work(void) {
  transport_forget_wake();
  transport_arm(gpio_irq(VBUS_DET));
  follow_vbus();
  if (SIE->USB_STAT & SIE_USB_STAT_USB_RESET_Msk) {
    SIE->USB_STAT = SIE_USB_STAT_USB_RESET_Msk;
    follow_reset();
  }
  if (SIE->SIE_SRC & SIE_SIE_SRC_SET_CONF_Msk) {
    SIE->SIE_SRC = SIE_SIE_SRC_SET_CONF_Msk;
    configure(SIE->USB_CONF != 0);
  }
  if (has_setup()) {
    follow_setup();
  }
  follow_control_data();
  transport_take(SETUP_ENTRY, NULL);  // This also empties the processor's FIFO.
  transport_arm(USB_RESET_IRQn);
  transport_arm(SET_CONF_IRQn);
  transport_arm(SETUP_IRQn);
  for (const usb_function_t *const *function = device->functions; *function; function++) {
    (*function)->work();
  }
}

void usb_start(const usb_device_t *chosen) {
  device = chosen;
  transport_init();
  clock_enable(CLK_DEV_CLK_EN_SIE_CLK_EN_Msk);
  setup_packet = transport_allocate(sizeof setup);
  control_data = transport_allocate(USB_CONTROL_MAX);
  transport_describe(&SIE_WRLUT[SETUP_ENTRY], setup_packet, sizeof setup, MCU_QUEUE(0),
                     SETUP_ENTRY);
  gpio_input(VBUS_DET, GPIO_PULL_DOWN);
  gpio_interrupt(VBUS_DET, GPIO_EDGE_BOTH);
  follow_reset();
  usb_work();
}

void usb_stop(void) {
  gpio_interrupt(VBUS_DET, GPIO_EDGE_NONE);
  NVIC_DisableIRQ(USB_RESET_IRQn);
  NVIC_DisableIRQ(SET_CONF_IRQn);
  NVIC_DisableIRQ(SETUP_IRQn);
  SIE->SIE_CONF |= SIE_SIE_CONF_DISCONNECT_Msk;
  has_vbus = false;
  configure(false);
  for (unsigned endpoint = EP0_OUT; endpoint <= EP0_IN; endpoint += USB_IN) {
    usb_registers(endpoint)->control = 0;
    usb_cancel(endpoint);
  }
  for (uint16_t address = END_OF_CSRS; address > 0;) {
    write_csr(address -= 4, 0);
  }
  for (unsigned entry = USB_FIRST_ENTRY; entry <= SETUP_ENTRY; entry++) {
    transport_describe(&SIE_WRLUT[entry], NULL, 0, NULL, 0);
  }
  SIE->SIE_SRC = SIE->SIE_SRC;
  SIE->USB_STAT = SIE->USB_STAT;
  clock_disable(CLK_DEV_CLK_EN_SIE_CLK_EN_Msk);
  transport_stop();
}
