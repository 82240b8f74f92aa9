NAME := calls
CONSOLE := semihosting
LDFLAGS += -Wl,--undefined=left
include ../../sdk/sdk.mk
