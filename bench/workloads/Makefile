# One workload, by its NAME. The linker drops the kernels that it does not call.
SOURCES := main.c $(NAME).c $(sort $(wildcard kernels/*.c))
CONSOLE := semihosting
OPTIMIZE_unoptimized := -O0
OPTIMIZE_branchy := -Os
OPTIMIZE_tick := -Os
OPTIMIZE := $(or $(OPTIMIZE_$(NAME)),-O2)
include ../../firmware/sdk/sdk.mk
