// bool hold_registers(uint32_t seed)
//
// Fills r2 to r12 and LR with multiples of the seed, spins until the next tick, and tells whether
// they all survived. The spinning itself depends on r0, r1 and the flags.
    .syntax unified
    .text
    .global hold_registers
    .type hold_registers, %function
hold_registers:
    push {r0, r4-r11, lr}
    movs r1, #0
    .irp register, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r12, lr
    add r1, r0
    mov \register, r1
    .endr

    ldr r0, =kernel_ticks
    ldr r1, [r0]
1:  ldr r0, =kernel_ticks
    ldr r0, [r0]
    cmp r0, r1
    beq 1b

    pop {r0}
    movs r1, #0
    .irp register, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r12, lr
    add r1, r0
    cmp \register, r1
    bne 2f
    .endr
2:  ite eq
    moveq r0, #1
    movne r0, #0
    pop {r4-r11, pc}
    .ltorg
    .size hold_registers, . - hold_registers
