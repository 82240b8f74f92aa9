# One reader, by the NAME of its driver.
SOURCES := main.c $(NAME).c
CONSOLE := semihosting
include ../../firmware/sdk/sdk.mk
