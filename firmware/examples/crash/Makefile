NAME := crash
include ../../sdk/sdk.mk
