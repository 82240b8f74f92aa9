NAME := pin
# The loops stay as they are written.
OPTIMIZE := -Og
CONSOLE := semihosting
include ../../firmware/sdk/sdk.mk
