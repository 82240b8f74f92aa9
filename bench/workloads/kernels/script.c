// Random expressions are written as text, compiled by recursive descent, and interpreted.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

typedef enum {
  PUSH,
  LOAD,
  NOT,
  SKIP_IF_ZERO,
  SKIP,
  HALT,
  OR,
  XOR,
  AND,
  EQUAL,
  LESS,
  SHIFT,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  REMAINDER
} opcode_t;

// From OR on, in the order of their opcodes.
static const char operators[] = "|^&=<>+-*/%";
static const uint8_t precedences[] = {1, 2, 3, 4, 4, 5, 6, 6, 7, 7, 7};

static char text[1024];
static uint8_t program[1024];
static const char *reading;
static uint8_t *emitting;

static char *write_expression(char *out, int depth, uint32_t *seed) {
  uint32_t random = next_random(seed);
  if (depth == 0) {
    if (random % 3) {
      *out++ = 'a' + (random >> 8) % 4;
      return out;
    }
    return out + strlen(utoa((random >> 8) % 256, out, 10));
  }
  if (random % 7 == 0) {
    *out++ = '~';
  }
  *out++ = '(';
  out = write_expression(out, depth - 1, seed);
  if (depth <= 3 && random % 4 == 0) {
    *out++ = '?';
    out = write_expression(out, depth - 1, seed);
    *out++ = ':';
  } else {
    *out++ = operators[(random >> 8) % COUNT(precedences)];
  }
  out = write_expression(out, (random >> 16) % 4 ? depth - 1 : 0, seed);
  *out++ = ')';
  return out;
}

static uint8_t *emit(opcode_t opcode, uint8_t operand) {
  *emitting++ = opcode;
  *emitting = operand;
  return emitting++;
}

static void compile_expression(void);

static void compile_operand(void) {
  if (isdigit((uint8_t)*reading)) {
    emit(PUSH, (uint8_t)strtoul(reading, (char **)&reading, 10));
  } else if (islower((uint8_t)*reading)) {
    emit(LOAD, *reading++ - 'a');
  } else if (*reading++ == '~') {
    compile_operand();
    *emitting++ = NOT;
  } else {
    compile_expression();
    reading++;
  }
}

static void compile_operators(int least) {
  compile_operand();
  for (const char *found; *reading && (found = strchr(operators, *reading));) {
    int precedence = precedences[found - operators];
    if (precedence < least) {
      return;
    }
    reading++;
    compile_operators(precedence + 1);
    *emitting++ = (uint8_t)(OR + found - operators);
  }
}

static void compile_expression(void) {
  compile_operators(1);
  if (*reading == '?') {
    reading++;
    uint8_t *to_otherwise = emit(SKIP_IF_ZERO, 0);
    compile_expression();
    reading++;
    uint8_t *to_end = emit(SKIP, 0);
    *to_otherwise = (uint8_t)(to_end - to_otherwise);
    compile_expression();
    *to_end = (uint8_t)(emitting - to_end - 1);
  }
}

static uint32_t interpret(const uint32_t *variables) {
  uint32_t stack[16], *below = stack, top = 0;
  for (const uint8_t *next = program;;) {
    switch (*next++) {
      case PUSH:
        *below++ = top;
        top = *next++;
        break;
      case LOAD:
        *below++ = top;
        top = variables[*next++];
        break;
      case NOT:
        top = ~top;
        break;
      case SKIP_IF_ZERO:
        next += top ? 1 : 1 + *next;
        top = *--below;
        break;
      case SKIP:
        next += 1 + *next;
        break;
      case OR:
        top |= *--below;
        break;
      case XOR:
        top ^= *--below;
        break;
      case AND:
        top &= *--below;
        break;
      case EQUAL:
        top = *--below == top;
        break;
      case LESS:
        top = *--below < top;
        break;
      case SHIFT:
        top = *--below >> top % 8;
        break;
      case ADD:
        top += *--below;
        break;
      case SUBTRACT:
        top = *--below - top;
        break;
      case MULTIPLY:
        top *= *--below;
        break;
      case DIVIDE:
        below--;
        top = top ? *below / top : 0;
        break;
      case REMAINDER:
        below--;
        top = top ? *below % top : 0;
        break;
      default:
        return top;
    }
  }
}

uint32_t kernel_script(uint32_t seed) {
  *write_expression(text, 5, &seed) = '\0';
  reading = text;
  emitting = program;
  compile_expression();
  *emitting = HALT;
  uint32_t variables[] = {seed, 1, 0, seed >> 24}, digest = 0;
  for (int i = 0; i < 40; i++) {
    digest = mix(digest, interpret(variables));
    variables[i % COUNT(variables)] = digest % 3 ? next_random(&seed) >> digest % 32 : 0;
  }
  return digest;
}
