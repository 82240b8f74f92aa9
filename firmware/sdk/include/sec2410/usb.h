// A USB device with one configuration, whose functions have an interface each (datasheet chapter
// 16). Make all calls from one privileged thread. It owns the SIE and GPIO3, which is VBUS_DET.
#ifndef SEC2410_USB_H
#define SEC2410_USB_H

#include <sec2410/transport.h>

// An endpoint is named as on USB: its number, with USB_IN if it sends.
#define USB_IN 0x80u
#define USB_WORD(value) (value) & 0xFF, (value) >> 8

// The most data that a control transfer can have.
#define USB_CONTROL_MAX 256u
#define USB_REFUSE (-1)

// The entries of the SIE's WRLUT below this one are free, and so are the processor's contexts.
#define USB_FIRST_ENTRY 6u

typedef enum { USB_CONTROL, USB_ISOCHRONOUS, USB_BULK, USB_INTERRUPT } usb_type_t;

typedef struct {
  uint8_t type, request;
  uint16_t value, index, length;
} usb_setup_t;

// A bulk endpoint has the largest packets of its speed.
typedef struct {
  uint8_t address;  // 0 ends the list.
  usb_type_t type;
  uint8_t packet_size, interval_ms;
} usb_endpoint_t;

typedef struct {
  uint8_t class, subclass, protocol;
  const char *name;                 // Or NULL.
  const uint8_t *class_descriptor;  // Likewise.
  usb_endpoint_t endpoints[4];

  // The host has chosen the configuration anew, or has taken it away. Either way the function's
  // endpoints have been emptied. SET_INTERFACE does not count: the SIE does not tell whose it was.
  void (*configure)(bool configured);

  // A class or vendor request to its interface, whose data has come or is to be filled in. Returns
  // the length of the data to send, 0, or USB_REFUSE.
  int (*request)(const usb_setup_t *setup, uint8_t *data);

  // Its share of usb_work. It must not wait for the host.
  void (*work)(void);
} usb_function_t;

typedef struct {
  uint16_t vendor, product, release;
  const char *manufacturer, *name, *serial_number;  // In ASCII.
  uint16_t milliamperes;
  const usb_function_t *functions[5];  // Up to a NULL. Their endpoints must differ.
} usb_device_t;

// Connects whenever there is VBUS. It keeps the pointer.
void usb_start(const usb_device_t *device);

// Disconnects, and gives the SIE and the transport the settings of a reset, for other firmware.
void usb_stop(void);

// Call usb_work whenever usb_has_work, and sleep otherwise: ask with interrupts masked, then WFI.
bool usb_has_work(void);
void usb_work(void);

// Of a bulk endpoint, at the present speed.
size_t usb_bulk_packet_size(void);

// Starts a transfer on an endpoint that has none, with up to 4,095 bytes of buffer RAM. One that
// sends ends with an empty packet only if asked. One that receives ends with a short packet too.
void usb_send(uint8_t endpoint, const uint8_t *data, size_t length, bool with_zlp);
void usb_receive(uint8_t endpoint, uint8_t *data, size_t length);

// Whether that transfer has ended, which it says once. length may be NULL.
bool usb_has_ended(uint8_t endpoint, size_t *length);

// Drops whatever the endpoint holds.
void usb_cancel(uint8_t endpoint);

// Halts the endpoint at its next token, until the host clears that.
void usb_stall(uint8_t endpoint);

static inline unsigned usb_index(uint8_t endpoint) {
  return (endpoint & 3u) + (endpoint & USB_IN ? EP_READ : EP_WRITE);
}

static inline endpoint_t *usb_registers(uint8_t endpoint) {
  return &SIE_ENDPOINTS[usb_index(endpoint)];
}

#endif
