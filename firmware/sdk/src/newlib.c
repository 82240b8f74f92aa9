// What newlib needs besides a console: a heap, and a process whose only files are terminals.
#include <errno.h>
#include <sec2410/startup.h>
#include <stddef.h>
#include <sys/stat.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

__attribute__((weak)) void *_sbrk(ptrdiff_t change) {
  static char *top = __heap_start;
  if (change > __heap_end - top || change < __heap_start - top) {
    errno = ENOMEM;
    return (void *)-1;
  }
  top += change;
  return top - change;
}

__attribute__((weak)) int _fstat(int file, struct stat *status) {
  *status = (struct stat){.st_mode = S_IFCHR};
  return 0;
}

__attribute__((weak)) int _isatty(int file) { return 1; }

__attribute__((weak)) int _close(int file) { return 0; }

__attribute__((weak)) off_t _lseek(int file, off_t offset, int whence) {
  errno = ESPIPE;
  return -1;
}

__attribute__((weak)) pid_t _getpid(void) { return 1; }

// Where abort and a failed assert end.
__attribute__((weak)) int _kill(pid_t process, int signal) { _exit(1); }
