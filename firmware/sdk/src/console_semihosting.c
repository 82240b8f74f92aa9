// The C library's output and exit through semihosting, which touches no peripheral.
#include <sec2410/semihosting.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

__attribute__((weak)) int _write(int file, const void *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    semihosting_put(((const char *)bytes)[i]);
  }
  return (int)count;
}

// There is no input.
__attribute__((weak)) int _read(int file, void *bytes, size_t count) { return 0; }

__attribute__((weak)) void _exit(int status) { semihosting_exit(status); }
