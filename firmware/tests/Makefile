# Builds the test images: make -C firmware/tests [OUT=DIR]
OUT ?= ../images/tests
CROSS ?= arm-none-eabi-

# GCC records PWD, which may name this folder through a link that the prefix map would miss.
export PWD := $(CURDIR)

COMPILE := $(CROSS)gcc -mcpu=cortex-m3 -mthumb -std=gnu11 -Os -Wall -Wextra -Werror \
	'-ffile-prefix-map=$(CURDIR)=firmware/tests' -Wl,--fatal-warnings,--nmagic

CONFORMANCE := $(patsubst %,$(OUT)/conformance-%.elf,rom ram spi)
CONFORMANCE_SOURCES := $(sort $(wildcard conformance/*.c conformance/harness/*.c))
CONFORMANCE_SHARED := $(wildcard conformance/harness/*.h) conformance/link/sections.ld
NEWLIB := $(patsubst %,$(OUT)/%.elf,newlib files cat)

.PHONY: all
.DELETE_ON_ERROR:
all: $(CONFORMANCE) $(NEWLIB) $(OUT)/picolibc.elf

# -fno-toplevel-reorder runs the tests in the order in which they are written.
$(CONFORMANCE): $(OUT)/conformance-%.elf: conformance/link/%.ld $(CONFORMANCE_SOURCES) \
		$(CONFORMANCE_SHARED) Makefile | $(OUT)
	$(COMPILE) -g1 -ffreestanding -fno-toplevel-reorder -nostdlib -Lconformance/link -T $< \
		$(CONFORMANCE_SOURCES) -o $@

$(NEWLIB): $(OUT)/%.elf: libc/%.c libc/newlib_vectors.c libc/newlib.ld libc/ordinary.h \
		Makefile | $(OUT)
	$(COMPILE) --specs=rdimon.specs -T libc/newlib.ld -Wl,--gc-sections,--strip-debug \
		$< libc/newlib_vectors.c -o $@

$(OUT)/picolibc.elf: libc/picolibc.c libc/ordinary.h Makefile | $(OUT)
	$(COMPILE) -Wl,--defsym=__flash=0,--defsym=__flash_size=0x10000 \
		-Wl,--defsym=__ram=0x60000,--defsym=__ram_size=0x8000,--strip-debug \
		--specs=picolibc.specs --crt0=semihost --oslib=semihost -T picolibc.ld $< -o $@

$(OUT):
	mkdir -p $@
