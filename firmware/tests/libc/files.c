// Works on host files through semihosting, and prints one line for each step. It leaves result.txt
// behind, and ../escape.txt too if the host lets it out of its folder.
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// This newlib's rename() and system() never reach the host; rdimon's calls below them do.
int _rename(const char *from, const char *to);
int _system(const char *command);

static void report(const char *step, bool succeeded) {
  printf("%s: %s\n", step, succeeded ? "ok" : "failed");
}

static bool put(const char *name, const char *mode, long offset, const char *text) {
  FILE *file = fopen(name, mode);
  if (!file) {
    return false;
  }
  bool written = (offset == 0 || fseek(file, offset, SEEK_SET) == 0) && fputs(text, file) >= 0;
  return fclose(file) == 0 && written;
}

static void show(const char *step, const char *name, long offset, int whence) {
  FILE *file = fopen(name, "r");
  if (!file) {
    printf("%s: %s\n", step, errno == ENOENT ? "no such file" : "failed");
    return;
  }
  char text[64] = {0};
  fseek(file, offset, whence);
  fread(text, 1, sizeof text - 1, file);
  printf("%s: \"%s\", ends at %ld\n", step, text, ftell(file));
  fclose(file);
}

static bool every_byte_survives(const char *name) {
  enum { LENGTH = 3000 };  // Several of the library's buffers.
  FILE *file = fopen(name, "w+b");
  if (!file) {
    return false;
  }
  for (int i = 0; i < LENGTH; i++) {
    fputc(i % 256, file);
  }
  rewind(file);
  int matched = 0;
  while (fgetc(file) == matched % 256) {
    matched++;
  }
  return fclose(file) == 0 && matched == LENGTH;
}

int main(void) {
  report("write", put("work.txt", "w", 0, "alpha beta"));
  report("append", put("work.txt", "a", 0, " gamma"));
  show("read", "work.txt", 0, SEEK_SET);
  show("seek from start", "work.txt", 6, SEEK_SET);
  show("seek from end", "work.txt", -5, SEEK_END);
  report("overwrite", put("work.txt", "r+", 6, "BETA"));
  report("rename", _rename("work.txt", "result.txt") == 0);
  show("read old name", "work.txt", 0, SEEK_SET);
  show("read new name", "result.txt", 0, SEEK_SET);
  report("binary", every_byte_survives("scratch.bin"));
  report("truncate", put("scratch.bin", "w", 0, "short"));
  show("read truncated", "scratch.bin", 0, SEEK_SET);
  report("remove", remove("scratch.bin") == 0);
  report("remove again", remove("scratch.bin") == 0);
  report("escape", put("../escape.txt", "w", 0, "escaped"));
  report("system", _system("exit 0") == 0);
  return 0;
}
