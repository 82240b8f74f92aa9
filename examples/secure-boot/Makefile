# `make` builds the two versions into build/, packs them, and forges what the glitches try to boot.
SDK := ../../firmware/sdk
EMULATOR ?= ../../sec2410
PACK := $(EMULATOR) image pack
KEYS := --aes-key aes.key --mac-key mac.key

.DELETE_ON_ERROR:
all: $(addprefix build/,v1.elf v2.elf v1.img v2.img non-secure.img zero-keys.img \
	forged-header.img forged-payload.img)

# -fno-toplevel-reorder keeps the greeting a variable, which nothing writes.
build/v%.elf: app.c app.ld
	@mkdir -p build
	arm-none-eabi-gcc -mcpu=cortex-m3 -mthumb -g -Os -Wall -Wextra -Werror -DVERSION=$* $(CFLAGS) \
		-fno-toplevel-reorder -nostdlib -I$(SDK)/include -L$(SDK)/ld -T app.ld -Wl,--nmagic $< -o $@

build/v1.img: build/v1.elf aes.key mac.key
	$(PACK) $< -o $@ $(KEYS) --otp-out build/otp.bin --lock

build/v2.img: build/v2.elf aes.key mac.key
	$(PACK) $< -o $@ $(KEYS)

build/non-secure.img: build/v1.elf
	$(PACK) $< -o $@

build/zero-keys.img: build/v1.elf
	printf '%032d\n' 0 >build/zero.key
	$(PACK) $< -o $@ --aes-key build/zero.key --mac-key build/zero.key

# Each changes only bytes that nothing uses, so it runs if it is let through.
build/forged-header.img: OFFSET := 1000
build/forged-payload.img: OFFSET := 2040
build/forged-%.img: build/v1.img
	cp $< $@
	printf FORGED | dd of=$@ bs=1 seek=$(OFFSET) conv=notrunc 2>/dev/null
