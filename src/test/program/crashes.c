// Ways to crash or hang, at ends of known chains of calls. The test picks one by writing `choice`.
#define REGISTER(address) (*(volatile unsigned *)(address))
#define FUNCTION __attribute__((noipa)) static void
#define KEEP_FRAME() __asm__ volatile("nop")

volatile int choice;

static inline __attribute__((always_inline)) int peek(void) { return REGISTER(0x50000); }

FUNCTION reads_a_hole(void) { choice = peek(); }

FUNCTION jumps_wild(void) {
  ((void (*)(void))0x50001)();
  KEEP_FRAME();
}

FUNCTION fill(int *buffer, int value) {
  for (int i = 0; i < 3; i++) buffer[i] = value;
}

FUNCTION smashes(int value) {
  int buffer[1];
  fill(buffer, value);
  KEEP_FRAME();
}

FUNCTION smashes_and_faults(int value) {
  int buffer[1];
  fill(buffer, value);
  reads_a_hole();
  KEEP_FRAME();
}

FUNCTION overflows(void) {
  if (choice) overflows();
  KEEP_FRAME();
}

FUNCTION pong(int depth);

FUNCTION ping(int depth) {
  pong(depth);
  KEEP_FRAME();
}

FUNCTION pong(int depth) {
  depth ? ping(depth - 1) : reads_a_hole();
  KEEP_FRAME();
}

// Its calls come from two lines in an order that never repeats three times running (Thue-Morse).
FUNCTION wanders(int depth) {
  if (depth == 0) reads_a_hole();
  int odd = 0;
  for (int bits = depth; bits; bits >>= 1) odd ^= bits & 1;
  if (odd) {
    wanders(depth - 1);
    choice = 1;
  } else {
    wanders(depth - 1);
    KEEP_FRAME();
  }
}

void without_frame_information(void);
__asm__(
    ".pushsection .text.bare, \"ax\"; .thumb_func; .type without_frame_information, %function\n"
    "without_frame_information: mov r0, #0x50000; ldr r0, [r0]; bx lr\n"
    ".size without_frame_information, . - without_frame_information; .popsection");

// The call is its last instruction, so the return address is the next function's start.
__attribute__((noipa, optimize("O2"))) static void passes_on(void) { reads_a_hole(); }

__attribute__((noipa, optimize("O2"))) static void never_returns(void) {
  passes_on();
  __builtin_unreachable();
}

void SVC_Handler(void) {
  reads_a_hole();
  KEEP_FRAME();
}

// It destroys the stack that the report must tell of.
void HardFault_Handler(void) {
  for (unsigned address = 0x67E00; address < 0x68000; address += 4) REGISTER(address) = 0;
  while (choice == 10) REGISTER(0xE000ED0C) = 0x05FA0004;
  for (;;) {
  }
}

FUNCTION dispatch(void) {
  switch (choice) {
    case 1:
    case 10: reads_a_hole(); break;
    case 2: jumps_wild(); break;
    case 3: __asm__ volatile("svc 0"); break;
    case 4: smashes(0x50001); break;
    case 5: smashes_and_faults(0x60001); break;
    case 6: overflows(); break;
    case 7: ping(20); break;
    case 8: wanders(60); break;
    case 9: without_frame_information(); break;
    case 11: never_returns(); break;
  }
  KEEP_FRAME();
}

__attribute__((noipa)) int main(void) {
  dispatch();
  for (;;) {
  }
}

void Reset_Handler(void) { main(); }

__attribute__((section(".vectors"), used)) static void *const vectors[16] = {
    (void *)0x68000, Reset_Handler, [3] = HardFault_Handler, [11] = SVC_Handler};
