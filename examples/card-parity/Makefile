# `make` builds build/sdk.elf, and `make NAME=naive` build/naive.elf.
NAME := sdk
SOURCES := main.c $(if $(filter naive,$(NAME)),naive.c)
CONSOLE := semihosting
include ../../firmware/sdk/sdk.mk
