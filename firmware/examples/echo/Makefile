NAME := echo
include ../../sdk/sdk.mk
