NAME := checksum
# Only tests use the buffer, so the linker must be told to keep it.
LDFLAGS += -Wl,--undefined=buffer
include ../../sdk/sdk.mk
