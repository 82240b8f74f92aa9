NAME := waits
CONSOLE := semihosting
include ../../sdk/sdk.mk
