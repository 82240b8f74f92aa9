# Builds firmware with the SEC2410 SDK. docs/sdk.md describes the variables. A whole Makefile:
#
#   NAME := blink
#   SOURCES := main.c
#   include path/to/firmware/sdk/sdk.mk

SDK := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

NAME ?= firmware
SOURCES ?= $(sort $(wildcard *.c *.S))
PLACEMENT ?= rom
CONSOLE ?= uart
STACK_SIZE ?= 4096
OPTIMIZE ?= -Os
BUILD ?= build
CROSS ?= arm-none-eabi-
EMULATOR ?= $(SDK)/../../sec2410

sdk_choice = $(if $(filter-out 1,$(words $($1)))$(filter-out $2,$($1)), \
	$(error $1 is '$($1)', but must be one of: $2))
$(call sdk_choice,PLACEMENT,rom ram spi xip)
$(call sdk_choice,CONSOLE,uart semihosting)

ELF := $(BUILD)/$(NAME).elf
SDK_LIBRARY := $(BUILD)/libsec2410.a
SDK_SOURCES := $(filter-out $(SDK)/src/console_%,$(sort $(wildcard $(SDK)/src/*.c))) \
	$(SDK)/src/console_$(CONSOLE).c

SDK_GCC = $(CROSS)gcc -mcpu=cortex-m3 -mthumb --specs=nano.specs
SDK_COMPILE = $(SDK_GCC) -std=gnu11 -g $(OPTIMIZE) -Wall -Wextra -Werror \
	-ffunction-sections -fdata-sections -I$(SDK)/include $(CPPFLAGS) $(CFLAGS)
SDK_LINK = $(SDK_GCC) -nostartfiles -Wl,--gc-sections,--nmagic,--fatal-warnings \
	-Wl,--defsym=__stack_size=$(STACK_SIZE) -L$(SDK)/ld -Tsec2410-$(PLACEMENT).ld $(LDFLAGS)

# A few words in place of a long command, among which a compiler's message would be lost. V=1 shows the command.
sdk_say = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@echo '$1' && )

# A source's object stays under BUILD, wherever the source is.
sdk_objects = $(patsubst %,$(BUILD)/objects/%.o,$(subst ../,up/,$1))
OBJECTS := $(call sdk_objects,$(SOURCES))
SDK_OBJECTS := $(call sdk_objects,$(SDK_SOURCES))

# A recipe expands these, when the whole Makefile has been read. So clean needs no sources. LDLIBS may have main.
SDK_SOURCES_SEEN := $(SOURCES)
sdk_late = $(filter-out $(SDK_SOURCES_SEEN),$(SOURCES))$(filter-out $(SOURCES),$(SDK_SOURCES_SEEN))
sdk_cause = $(if $(sdk_late),SOURCES was set after the include of sdk.mk: move it above,$(sdk_none))
sdk_none = SOURCES is empty, and by default has only the *.c and *.S of $(CURDIR). Set it above the include, \
	as in SOURCES := $$(wildcard src/*.c)
sdk_check_sources = $(if $(OBJECTS),$(if $(sdk_late),$(warning $(sdk_cause))), \
	$(if $(LDLIBS),$(warning No sources: $(sdk_cause)),$(error No sources: $(sdk_cause))))

.PHONY: all run clean FORCE
.DELETE_ON_ERROR:

all: $(ELF)

ifeq ($(PLACEMENT),xip)
run: $(BUILD)/$(NAME).img
	$(EMULATOR) run --spi $< --symbols $(ELF) $(RUNFLAGS)
else
run: $(ELF)
	$(EMULATOR) run $(ELF) $(RUNFLAGS)
endif

clean:
	rm -rf $(BUILD)/objects $(SDK_LIBRARY) $(addprefix $(BUILD)/$(NAME),.elf .map .hex .bin .img)

$(ELF): $(OBJECTS) $(SDK_LIBRARY) $(wildcard $(SDK)/ld/*.ld) $(BUILD)/objects/link.settings
	$(call sdk_say,link $@)$(SDK_LINK) -Wl,-Map=$(@:.elf=.map) $(OBJECTS) \
		-Wl,--start-group $(SDK_LIBRARY) $(LDLIBS) -lc -Wl,--end-group -o $@

$(BUILD)/$(NAME).hex: $(ELF)
	$(CROSS)objcopy -O ihex $< $@

$(BUILD)/$(NAME).bin: $(ELF)
	$(CROSS)objcopy -O binary $< $@

$(BUILD)/$(NAME).img: $(ELF)
	$(EMULATOR) image pack $< -o $@ $(PACKFLAGS)

$(SDK_LIBRARY): $(SDK_OBJECTS) $(BUILD)/objects/link.settings
	@rm -f $@
	$(call sdk_say,archive $@)$(CROSS)ar rcsD $@ $(SDK_OBJECTS)

define sdk_compile_rule
$(call sdk_objects,$1): $1 $(BUILD)/objects/compile.settings
	@mkdir -p $$(@D)
	$$(call sdk_say,compile $$(patsubst $$(SDK)/%,sdk/%,$$<))$$(SDK_COMPILE) $2 -MMD -MP -c $$< -o $$@
endef
$(foreach source,$(SOURCES),$(eval $(call sdk_compile_rule,$(source))))
# Link-time optimisation would drop the functions that only the C library calls.
$(foreach source,$(SDK_SOURCES),$(eval $(call sdk_compile_rule,$(source),-fno-lto)))

# These files change when a setting does, even on the command line, and so rebuild what it affects.
$(BUILD)/objects/compile.settings: export SDK_SETTINGS = $(SDK_COMPILE)
$(BUILD)/objects/link.settings: export SDK_SETTINGS = $(SDK_LINK) $(LDLIBS) $(SOURCES) $(CONSOLE)
$(BUILD)/objects/compile.settings $(BUILD)/objects/link.settings: FORCE
	@$(if $(filter compile.settings,$(@F)),$(sdk_check_sources)) mkdir -p $(@D)
	@printf '%s\n' "$$SDK_SETTINGS" | cmp -s - $@ || printf '%s\n' "$$SDK_SETTINGS" >$@

-include $(OBJECTS:.o=.d) $(SDK_OBJECTS:.o=.d)
