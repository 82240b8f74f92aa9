# `make` builds build/safe.elf, and `make NAME=naive` build/naive.elf.
NAME := safe
SOURCES := main.c $(NAME).c
CONSOLE := semihosting
# The image holds the flash's first contents too.
LDFLAGS := -Wl,--undefined=factory_record,--section-start=.slot0=0x60000000
include ../../firmware/sdk/sdk.mk
