firmware: sdk.elf
card: t0
steps:
  - expect: { console: "card ready" }
  - inject: { fault: card.parity, character: 3, times: 2 }
  - expect: { console: "read: Hello", within: 50ms }
  - expect: { exit: 0 }
