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
  # Update mode's own decisions. The other campaigns have the checks that it shares with a boot.
  each:
    instruction:
      [serve, become, download_begin, download_take, download_finish, download_abandon, image_finish]
  goals:
    runs: { console: version }
    refused: { update-mode: true }
  allow: [refused, wrong-result, hang, crash, reset]
