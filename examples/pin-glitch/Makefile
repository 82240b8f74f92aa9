# `make` builds build/hardened.elf, and `make NAME=naive` build/naive.elf.
NAME := hardened
SOURCES := main.c $(NAME).c
CONSOLE := semihosting
include ../../firmware/sdk/sdk.mk
