# The UART is under test, so the results go by semihosting.
NAME := selftest
PLACEMENT := spi
CONSOLE := semihosting
include ../sdk.mk
