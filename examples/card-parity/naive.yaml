# The same sweep as sdk.yaml. This driver passes without faults, and the campaign catches it.
firmware: naive.elf
card: t0
setup:
  - expect: { console: "card ready" }
steps:
  - expect: { console: "read: Hello" }
  - expect: { exit: 0 }
campaign:
  fault: card.parity
  each: character
