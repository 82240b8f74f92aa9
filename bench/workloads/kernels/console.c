// A command console: lines are typed, split by a state machine, dispatched and answered.
#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "kernels.h"

#define MOST_WORDS 4

static uint32_t settings[16];
static char answer[80];

static uint32_t *setting(const char *index) {
  return &settings[strtoul(index, NULL, 0) % COUNT(settings)];
}

static void set(char **words) {
  *setting(words[1]) = strtoul(words[2], NULL, 0);
  strcpy(answer, "ok");
}

static void get(char **words) {
  snprintf(answer, sizeof answer, "%-4s = 0x%08lX (%ld)", words[1], *setting(words[1]),
           (int32_t)*setting(words[1]));
}

static void echo(char **words) { snprintf(answer, sizeof answer, "%s|%.6s", words[1], words[2]); }

static void find(char **words) {
  const char *found = strstr(words[1], words[2]);
  snprintf(answer, sizeof answer, "at %d", found ? found - words[1] : -1);
}

static const struct {
  const char *name;
  int words;
  void (*run)(char **words);
} commands[] = {{"echo", 3, echo}, {"find", 3, find}, {"get", 2, get}, {"set", 3, set}};

static int split(char *line, char **words) {
  enum { BETWEEN, WORD, QUOTED, ESCAPED } state = BETWEEN;
  int count = 0;
  char *out = line;
  for (char next; (next = *line++) && (state != BETWEEN || next != '#');) {
    switch (state) {
      case BETWEEN:
        if (!isspace((uint8_t)next) && count < MOST_WORDS) {
          words[count++] = out;
          state = next == '"' ? QUOTED : WORD;
          if (state == WORD) {
            *out++ = next;
          }
        }
        break;
      case WORD:
        state = isspace((uint8_t)next) ? BETWEEN : WORD;
        *out++ = state == WORD ? next : '\0';
        break;
      case QUOTED:
        if (next == '\\') {
          state = ESCAPED;
        } else {
          state = next == '"' ? BETWEEN : QUOTED;
          *out++ = state == QUOTED ? next : '\0';
        }
        break;
      case ESCAPED:
        *out++ = next == 'n' ? '\n' : next;
        state = QUOTED;
        break;
    }
  }
  *out = '\0';
  return count;
}

static void execute(char *line) {
  char *words[MOST_WORDS];
  int count = split(line, words);
  for (size_t i = 0; i < COUNT(commands); i++) {
    if (count == commands[i].words && strcasecmp(words[0], commands[i].name) == 0) {
      commands[i].run(words);
      return;
    }
  }
  snprintf(answer, sizeof answer, "no such command of %d words", count);
}

uint32_t kernel_console(uint32_t seed) {
  static const char *const lines[] = {
      "set %lu %lu", "SET  0x%lx 0x%lX # a comment",     "get %lu",
      "  Get 0%lo",  "echo \"slot \\\"%lu\\\"\\n\" %lx", "find \"serial %lu of %lu\" 7",
      "reboot %lu"};
  uint32_t digest = 0;
  for (int i = 0; i < 8; i++) {
    uint32_t random = next_random(&seed);
    char line[64];
    snprintf(line, sizeof line, lines[random % COUNT(lines)], random >> 24, seed >> random % 32);
    execute(line);
    for (const char *next = answer; *next; next++) {
      digest = mix(digest, *next);
    }
  }
  return digest;
}
