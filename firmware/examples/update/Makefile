NAME := update
PLACEMENT := ram
include ../../sdk/sdk.mk
