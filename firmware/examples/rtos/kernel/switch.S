// The two handlers that C cannot express.
    .syntax unified
    .text

// Passes the caller's frame, from whichever stack it is on.
    .global SVC_Handler
    .type SVC_Handler, %function
SVC_Handler:
    tst lr, #4
    ite eq
    mrseq r0, msp
    mrsne r0, psp
    b kernel_serve
    .size SVC_Handler, . - SVC_Handler

// Swaps one context_t for another. The frame of main waits on the main stack while tasks run.
    .global PendSV_Handler
    .type PendSV_Handler, %function
PendSV_Handler:
    ldr r3, =kernel_context
    ldr r0, [r3]
    mrs r1, psp
    mrs r2, control
    stm r0, {r1, r2, r4-r11, lr}
    mov r4, r3
    bl kernel_choose
    str r0, [r4]
    ldm r0, {r1, r2, r4-r11, lr}
    msr psp, r1
    msr control, r2
    bx lr
    .ltorg
    .size PendSV_Handler, . - PendSV_Handler
