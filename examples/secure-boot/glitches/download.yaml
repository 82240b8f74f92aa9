# No skipped instruction lets a changed payload run that has come over USB.
rom: ../../../firmware/images/bootrom.elf # The built-in one, given here for its symbols.
otp: ../otp.bin
engine: jvm
setup:
  - enumerate
steps:
  - { download: ../forged-payload.img, to: ram, error: command-failed }
  - { control: 21 04 00 00 03 00 00 00 } # DFU_CLRSTATUS
  - end-update
  - wait: 6ms
  - expect: { update-mode: true }
campaign:
  fault: core.skip
  each: { instruction-under: usb_work }
  goals:
    runs: { console: version }
    refused: { update-mode: true }
  allow: [refused, wrong-result, hang, crash, reset]
