package dev.sec2410.system;

import java.util.List;

/** Scenarios as users have stored them, with every key. Add to them, and never change one. */
final class StoredScenarios {
  static final List<String> ALL =
      List.of(
          """
          name: cards
          firmware: [smartcard.elf]
          board: sec2410
          engine: unicorn
          set: { pll.lock-us: 50, ram.random: true }
          seed: 0x2A
          strict: true
          allow: [clock-off]
          on-lockup: reset
          terminal: 115200,8N1
          semihosting-dir: .
          semihosting-args: reader -v
          limit: 2s
          setup:
            - expect: { console: waiting for a card }
          steps:
            - insert-card:
                atr: 3B 02 14 50
                apdus:
                  - { command: &select 00 A4 00 0C 02 00 01, response: 90 00 }
                  - { command: 00 B0 *, response: 48 69 90 00 }
            - expect: { no-console: failed }
            - expect: { console-pattern: '^T=0 at \\d\\.\\d V, \\d+ baud$', within: 500ms }
            - expect: { apdu: *select, status: 90 0x }
            - expect: { apdu: "* 00 00 xx", response: 48 * }
            - expect: { exit: 0 }
            - expect: { console: "file 0001: Hi\\n" }
            - expect: { apdus: 2 }
            - expect: { diagnostics: [] }
            - remove-card
            - reset
            - expect: { console: waiting for a card }
            - put-back-card:
            - expect: { console: ATR 3B 02 14 50 }
          """,
          """
          firmware: echo.elf
          card: t1
          steps:
            - expect: { console: "echo ready\\n" }
            - mark: sent
            - send-bytes: 00 FF 80 0A
            - expect: { uart: 00 FF 80 0A, within: 2ms }
            # A character takes 87 us: four come in, the FIFO waits for four, and four go out.
            - expect: { time: { min: 950us, max: 1.2ms }, since: sent }
            - expect: { cycles: { min: 57_000, max: 72_000 }, since: sent }
            - send-file: input.bin
            - expect: { console: from a file }
            - send: "\\nquit\\n"
            - end-input
            - expect: { exit: any, within: 5ms }
            - expect: { stack: { min: 32, max: 512 } }
          """,
          """
          rom: checksum.elf
          spi: input.bin
          otp: input.bin
          steps:
            - { run-until: main, within: 1ms }
            - write: { buffer: { text: "12345678" }, buffer+8: { value: 0x39, size: 1 } }
            - expect: { memory: { buffer: { text: "123456789" }, buffer+1: 0x35343332 } }
            - { call: crc32, args: [buffer, 9], returns: 0xCBF43926, cycles: { min: 72 },
                stack: { max: 32 }, within: 1ms }
            - write: { buffer: { bytes: FE FF 12 }, $r4: -2, ticks: 100 }
            - expect:
                memory:
                  buffer: { bytes: FE xx 1x }
                  buffer+0: { equals: -2, size: 2 }
                  buffer+2: { mask: 0xF0, equals: 0x10, size: 1 }
                  $R4: 0xFFFFFFFE
            - wait: 2.5ms
            - expect: { memory: { ticks: { min: 102, max: 102 } } }
            - expect: { memory: { ticks: 104 }, within: 2ms }
          """,
          """
          firmware: button.elf
          faults:
            - { fault: chip.reset, at: 100ms }
            - chip.power-loss at=9s optional=true
          steps:
            - expect: { console: button ready }
            - expect: { pin: { GPIO13: high, GPIO22: low } }
            - inject: { fault: gpio.stuck, pin: GPIO13, level: high, for: 20ms }
            - pin: { GPIO13: low }
            - expect: { no-console: press, for: 15ms }
            - expect: { pin: { GPIO22: high }, within: 30ms }
            - pin: { GPIO13: release, GPIO3: pull-down, GPIO4: pull-up, GPIO5: high }
            - expect: { reset: RESET_N }
            - expect: { resets: 1 }
            - expect: { resets: { max: 0 }, cause: POWER }
          """,
          """
          firmware: crash.elf
          steps:
            - expect: { diagnostic: clock-off, within: 1ms }
            - wait: 1ms
            - expect: { crash: UART.LCR }
            - expect: { diagnostics: [clock-off] }
          """,
          """
          firmware: crash.elf
          strict: true
          steps:
            - expect: { failure: clock-off }
          """,
          """
          firmware: checksum.elf
          steps:
            - expect: { console: cbf43926 }
          campaign:
            fault: core.skip
            each: { instruction: crc32 }
            goals: { zero: { console: "00000000" } }
            compare: [buffer]
            ignore-console: true
            allow: [hang, crash]
            limit: 10ms
          """,
          """
          firmware: checksum.elf
          symbols: [checksum.elf]
          steps:
            - expect: { console: cbf43926 }
          campaign:
            fault: core.skip
            each: instruction
            goals: { refused: { failure: true } }
            require: [refused, crash]
          """,
          """
          firmware: reader.elf
          card: t1
          reader: { features: 0x000100B2 }
          steps:
            - escape: 06
              response: 53 45 43 *
            - connect: [t0, t1]
              action: cold-reset
              protocol: t1
              atr: 3B 97 *
              within: 1s
            - { transmit: 00 A4 00 0C 02 00 01, status: 90 00 }
            - { transmit: 00 B0 00 00 02, response: 48 65 90 00 }
            - expect: { apdu: 00 B0 00 00 02 }
            - disconnect: unpower
            - { transmit: 00 B0 00 00 02, status: 69 86 }
            - remove-card
            - { transmit: 00 B0 00 00 02, error: no-card }
            - disconnect
            - { connect: raw, error: no-card }
            - insert-card: t0
            - { await-card: present, within: 1s }
            - connect
          """,
          """
          name: SD cards
          firmware: hello.elf
          sd1: blank:1MiB,type=mmc
          sd2: { blank: 4GiB, type: emmc, write-protected: true, access: 1ms }
          steps:
            - expect: { pin: { SD2_nCD: low, SD2_WP: high } }
            - { write-sd: 8388607, slot: 2, text: last }
            - { write-sd: 0, bytes: 55 AA }
            - remove-sd: 2
            - expect: { pin: { SD2_nCD: high } }
            - put-back-sd: 2
            - expect: { sd-block: 8388607, slot: 2, text: last }
            - expect: { sd-block: 0, bytes: 55 Ax * 00, within: 1ms }
            - { insert-sd: sdio, slot: 1 }
            - sdio-interrupt: 1
            - remove-sd
          """,
          """
          name: USB
          firmware: token.elf
          sd1: blank:1MiB
          card: t1
          reader: usb
          steps:
            - plug-usb: full
            - { control: 80 08 00 00 00 00 01 00, response: "01" }
            - unplug-usb
            - wait: 1ms
            - enumerate: high
              speed: high
              vendor-id: 0x1209
              product-id: 1
              manufacturer: SEC2410 emulator
              product: SEC2410 token
              serial-number: "000000002410"
              interfaces: [0x08, 0x0B]
              within: 1s
            - suspend-usb
            - wait: 5ms
            - { resume-usb: true, within: 40ms }
            - reset-usb
            - { control: 40 7F 00 00 00 00 02 00, data: 01 02, error: stalled }
            - { write-usb: 0x03, data: 65 00 00 00 00 00 07 00 00 00 }
            - { read-usb: 0x83, length: 64, response: 81 00 00 00 00 00 07 * }
            - { read-usb: 0x83, length: 64, within: 1ms, error: timeout }
            - clear-halt: 0x83
            - { write-disk: 7, lun: 0, blocks: 2, text: seven }
            - { write-disk: 9, bytes: 55 AA }
            - { read-disk: 7, text: seven }
            - { read-disk: 9, blocks: 2, bytes: 55 Ax * 00 }
            - { read-disk: 0, lun: 1, sense: 02 3A xx }
            - { scsi: 25 00 00 00 00 00 00 00 00 00, length: 8, response: 00 00 07 FF 00 00 02 00 }
            - { bulk-only: 12 00 00 00 24 00, length: 64, response: 00 *, residue: 28, stalled: true }
            - { bulk-only: 12 00 00 00 24 00, data: 00, status: phase-error }
            - reset-recovery
            - { transmit: 00 A4 00 0C 02 00 01, status: 90 00 }
          """,
          """
          name: an update
          steps:
            - plug-usb
            - expect: { update-mode: SD2 has no card, within: 1ms }
            - request-update
            - expect: { update-mode: true }
            - { download: non-secure.img, to: sd1, error: command-failed }
            - { download: non-secure.img, to: ram, within: 100ms }
            - end-update
            - expect: { console: version 1 runs }
          """);

  private StoredScenarios() {}
}
