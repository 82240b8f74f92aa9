# `make` builds receiver.elf. In a copy of this folder, set SEC2410_HOME to the unpacked archive or the clone.
SEC2410_HOME ?= ../..
NAME := receiver
SOURCES := main.c
include $(SEC2410_HOME)/firmware/sdk/sdk.mk

all: $(NAME).elf

$(NAME).elf: $(ELF)
	cp $< $@
