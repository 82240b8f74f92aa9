# Cuts the power at moments all through an update of the SPI flash from version 1 to version 2.
spi: v1.img
otp: otp.bin
engine: jvm
# Short, so that the moments are not all spent on waiting.
set: { flash.erase-us: 500, usb-host.debounce-us: 500, usb-host.reset-us: 1000, usb-host.recovery-us: 500 }
setup:
  - request-update
  - enumerate
steps:
  - download: v2.img
  - end-update
  - expect: { console: version 2 runs }
campaign:
  fault: chip.power-loss
  each: { moment: 5us }
  settle: 20ms # The download fails at once, and the chip has yet to get its power back.
  goals:
    old-image: { console: version 1 runs }
    new-image: { console: version 2 runs }
    update-mode: { update-mode: true }
  require: [old-image, new-image, update-mode]
