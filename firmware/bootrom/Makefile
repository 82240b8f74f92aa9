# Builds the boot ROM: make -C firmware/bootrom [OUT=DIR]
OUT ?= ../images
CROSS ?= arm-none-eabi-
SDK := ../sdk

$(OUT)/bootrom.elf: bootrom.c bootrom.ld $(SDK)/ld/sec2410-memory.ld \
		$(wildcard $(SDK)/include/*.h $(SDK)/include/*/*.h) Makefile
	$(CROSS)gcc -mcpu=cortex-m3 -mthumb -std=gnu11 -Os -Wall -Wextra -Werror -Wstack-usage=0 \
		-ffreestanding -nostdlib -I$(SDK)/include -L$(SDK)/ld -T bootrom.ld \
		-Wl,--fatal-warnings,--nmagic $< -o $@
