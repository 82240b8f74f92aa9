#include "usb_descriptors.h"

#include <string.h>

enum { DEVICE = 1, CONFIGURATION, STRING, INTERFACE, ENDPOINT, QUALIFIER, OTHER_SPEED };

#define USB_2_0 0x0200u
#define US_ENGLISH 0x0409u
#define BUS_POWERED 0x80u
#define CONFIGURATION_LENGTH 9u
#define FIRST_FUNCTION_STRING 4u

// Each descriptor starts with its length.
#define APPEND(end, ...) append(end, (const uint8_t[]){__VA_ARGS__})

static uint8_t *append(uint8_t *end, const uint8_t *descriptor) {
  memcpy(end, descriptor, descriptor[0]);
  return end + descriptor[0];
}

size_t usb_packet_size(const usb_endpoint_t *endpoint, bool high_speed) {
  if (endpoint->type == USB_BULK) {
    return high_speed ? 512u : 64u;
  }
  return endpoint->packet_size;
}

// At high speed it is an exponent, of microframes.
static uint8_t interval_of(const usb_endpoint_t *endpoint, bool high_speed) {
  if (endpoint->interval_ms == 0 || !high_speed) {
    return endpoint->interval_ms;
  }
  return (uint8_t)(32 - __builtin_clz(8u * endpoint->interval_ms));
}

static uint8_t *append_interface(uint8_t *end, const usb_function_t *function, uint8_t number,
                                 bool high_speed) {
  uint8_t endpoints = 0;
  while (function->endpoints[endpoints].address) {
    endpoints++;
  }
  end = APPEND(end, 9, INTERFACE, number, 0, endpoints, function->class, function->subclass,
               function->protocol, function->name ? FIRST_FUNCTION_STRING + number : 0);
  if (function->class_descriptor) {
    end = append(end, function->class_descriptor);
  }
  for (const usb_endpoint_t *each = function->endpoints; each->address; each++) {
    size_t size = usb_packet_size(each, high_speed);
    end = APPEND(end, 7, ENDPOINT, each->address, each->type, USB_WORD(size),
                 interval_of(each, high_speed));
  }
  return end;
}

static int describe_configuration(const usb_device_t *device, uint8_t type, bool high_speed,
                                  uint8_t *into) {
  uint8_t *end = into + CONFIGURATION_LENGTH;
  uint8_t interfaces = 0;
  for (; device->functions[interfaces]; interfaces++) {
    end = append_interface(end, device->functions[interfaces], interfaces, high_speed);
  }
  int length = end - into;
  APPEND(into, CONFIGURATION_LENGTH, type, USB_WORD(length), interfaces, 1, 0, BUS_POWERED,
         device->milliamperes / 2);
  return length;
}

static const char *string_of(const usb_device_t *device, uint8_t index) {
  for (unsigned number = 0; device->functions[number]; number++) {
    if (index == FIRST_FUNCTION_STRING + number) {
      return device->functions[number]->name;
    }
  }
  const char *const strings[] = {NULL, device->manufacturer, device->name, device->serial_number};
  return index < FIRST_FUNCTION_STRING ? strings[index] : NULL;
}

static int describe_string(const usb_device_t *device, uint8_t index, uint8_t *into) {
  const char *text = string_of(device, index);
  if (index == 0) {
    return APPEND(into, 4, STRING, USB_WORD(US_ENGLISH)) - into;
  } else if (!text) {
    return USB_REFUSE;
  }
  size_t length = 2;
  for (; *text && length < USB_CONTROL_MAX - 2; text++) {
    into[length++] = (uint8_t)*text;
    into[length++] = 0;
  }
  into[0] = (uint8_t)length;
  into[1] = STRING;
  return (int)length;
}

int usb_describe(const usb_device_t *device, uint16_t value, bool high_speed, uint8_t *into) {
  uint8_t type = value >> 8;
  uint8_t index = value & 0xFF;
  switch (type) {
    case DEVICE:
      return APPEND(into, 18, DEVICE, USB_WORD(USB_2_0), 0, 0, 0, USB_CONTROL_PACKET,
                    USB_WORD(device->vendor), USB_WORD(device->product), USB_WORD(device->release),
                    1, 2, 3, 1) -
             into;
    case QUALIFIER:
      return APPEND(into, 10, QUALIFIER, USB_WORD(USB_2_0), 0, 0, 0, USB_CONTROL_PACKET, 1, 0) -
             into;
    case CONFIGURATION:
    case OTHER_SPEED:
      return index
                 ? USB_REFUSE
                 : describe_configuration(device, type, high_speed != (type == OTHER_SPEED), into);
    case STRING:
      return describe_string(device, index, into);
    default:
      return USB_REFUSE;
  }
}
