NAME := rtos
SOURCES := demo.c hold_registers.S kernel/kernel.c kernel/mutex.c kernel/switch.S
include ../../sdk/sdk.mk
