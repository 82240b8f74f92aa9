// The whole SDK, but for semihosting.h, which is unsafe on silicon without a debugger.
#ifndef SEC2410_SDK_H
#define SEC2410_SDK_H

#include <sec2410.h>
#include <sec2410/aes.h>
#include <sec2410/boot.h>
#include <sec2410/card_power.h>
#include <sec2410/ccid.h>
#include <sec2410/ccid_serial.h>
#include <sec2410/ccid_usb.h>
#include <sec2410/clock.h>
#include <sec2410/gpio.h>
#include <sec2410/intrinsics.h>
#include <sec2410/nvic.h>
#include <sec2410/otp.h>
#include <sec2410/power.h>
#include <sec2410/reset.h>
#include <sec2410/sd.h>
#include <sec2410/simulation.h>
#include <sec2410/sle4442.h>
#include <sec2410/smartcard.h>
#include <sec2410/smartcard_link.h>
#include <sec2410/spi.h>
#include <sec2410/startup.h>
#include <sec2410/timer.h>
#include <sec2410/transport.h>
#include <sec2410/uart.h>
#include <sec2410/usb.h>
#include <sec2410/usb_storage.h>
#include <sec2410/watchdog.h>

#endif
