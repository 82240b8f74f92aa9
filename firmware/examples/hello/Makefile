NAME := hello
include ../../sdk/sdk.mk
