# Builds the boot ROM, and a broken one for the campaigns to catch: make [OUT=DIR] [BUILD=DIR]
OUT ?= ../images
BUILD ?= build
CROSS ?= arm-none-eabi-
SDK := ../sdk

DRIVERS := aes card_power gpio otp sd sd_commands spi spi_flash transport usb usb_descriptors \
	usb_endpoints vectors
SHARED := $(patsubst %,$(BUILD)/%.o,$(filter-out image,$(basename $(sort $(wildcard *.c)))) $(DRIVERS))
HEADERS := $(wildcard *.h $(SDK)/include/*.h $(SDK)/include/*/*.h $(SDK)/src/*.h) Makefile

GCC := $(CROSS)gcc -mcpu=cortex-m3 -mthumb --specs=nano.specs
COMPILE = mkdir -p $(BUILD) && $(GCC) -std=gnu11 -Os -Wall -Wextra -Werror -ffunction-sections \
	-fdata-sections -I$(SDK)/include -I$(SDK)/src $(FLAGS) -c $< -o $@
LINK = mkdir -p $(@D) && $(GCC) -nostartfiles -T bootrom.ld \
	-Wl,--gc-sections,--nmagic,--fatal-warnings,--strip-debug $(filter %.o,$^) -o $@

vpath %.c $(SDK)/src

all: $(OUT)/bootrom.elf $(OUT)/tests/bootrom-no-mac.elf

$(OUT)/bootrom.elf: $(SHARED) $(BUILD)/image.o bootrom.ld
	$(LINK)

$(OUT)/tests/bootrom-no-mac.elf: $(SHARED) $(BUILD)/image-no-mac.o bootrom.ld
	$(LINK)

# It returns to nobody, so it need not save the registers that it uses.
$(BUILD)/first_stage.o: FLAGS := -Wstack-usage=0 -ffixed-lr $(addprefix -fcall-used-r,4 5 6) -ffixed-r7
$(BUILD)/image-no-mac.o: FLAGS := -DBOOTROM_WITHOUT_MAC_CHECK

$(BUILD)/image-no-mac.o: image.c $(HEADERS)
	$(COMPILE)

$(BUILD)/%.o: %.c $(HEADERS)
	$(COMPILE)
