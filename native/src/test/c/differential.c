// Runs generated code and the C library's string functions twice, first natively and then inside a
// section, where the recorder executes them out of line. Registers, flags and memory must agree.
#define _GNU_SOURCE
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <wchar.h>

enum { PROGRAMS = 300, INSTRUCTIONS = 60, CODE_BYTES = 4096, DATA_BYTES = 512, STRING_CASES = 60 };
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R15 = 15 };

struct machine {
  uint64_t general[16];
  uint64_t flags;
  uint8_t vectors[16][16];
};

// Generated code keeps r15 on `data`, which lies within reach of rip.
static struct arena {
  uint8_t code[CODE_BYTES];
  uint8_t gap[4096];
  uint8_t data[DATA_BYTES];
  struct machine machine;
} * arena;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint64_t seed = 1;
static uint8_t *out;

static unsigned pick(unsigned bound) {
  seed = seed * 6364136223846793005U + 1442695040888963407U;
  return (seed >> 33) % bound;
}

static void put(const void *bytes, size_t count) { out = mempcpy(out, bytes, count); }

#define PUT(...) put((uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void put_distance(const void *target, int bytes_after) {
  int32_t distance = (int32_t)((const uint8_t *)target - (out + 4 + bytes_after));
  put(&distance, 4);
}

static unsigned any_register(void) {
  unsigned name = pick(15);
  return name == RSP ? RAX : name;
}

// An instruction with a register and a second operand: a register, [r15 + d] or [rip + d].
static void with_operands(uint8_t prefix, unsigned wide, unsigned opcode, unsigned reg,
                          unsigned form, int immediate_bytes) {
  unsigned other = form == 0 ? any_register() : form == 1 ? R15 : RBP;
  if (prefix) {
    PUT(prefix);
  }
  PUT(0x40 | wide << 3 | (reg >> 3) << 2 | other >> 3);
  if (opcode > 0xFF) {
    PUT(opcode >> 8);
  }
  PUT(opcode, (form == 0 ? 0xC0 : form == 1 ? 0x40 : 0) | (reg & 7) << 3 | (other & 7));
  if (form == 1) {
    PUT(pick(100));
  } else if (form == 2) {
    put_distance(arena->data + pick(100), immediate_bytes);
  }
  for (int i = 0; i < immediate_bytes; i++) {
    PUT(pick(256));
  }
}

static void simple_instruction(void) {
  static const unsigned binary[] = {0x01, 0x03, 0x09, 0x0B,   0x11,   0x13,  0x19,
                                    0x21, 0x23, 0x29, 0x31,   0x39,   0x85,  0x87,
                                    0x88, 0x89, 0x8B, 0x0FB1, 0x0FB6, 0x0FC1};
  static const unsigned vector[] = {0x0F10, 0x0F11, 0x0F58, 0x0F59};
  unsigned form = pick(3);
  switch (pick(8)) {
  case 0:
    with_operands(pick(2) && form ? 0xF0 : 0, pick(2), 0x83, pick(7), form, 1);
    break;
  case 1:
    with_operands(0, pick(2), 0x0F40 + pick(16), any_register(), form, 0); // cmov
    break;
  case 2:
    with_operands(0xF2, 0, vector[pick(4)], pick(16), form, 0);
    break;
  case 3:
    with_operands(0xF3, 0, pick(2) ? 0x0F6F : 0x0F7F, pick(16), form, 0); // movdqu
    break;
  case 4:
    with_operands(0, 1, 0x8D, any_register(), 1 + pick(2), 0); // lea
    break;
  default:
    with_operands(pick(4) ? 0 : 0x66, pick(2), binary[pick(20)], any_register(), form, 0);
  }
}

static void skipping(const uint8_t *jump, size_t length) {
  put(jump, length);
  uint8_t *start = out;
  simple_instruction();
  start[-1] = (uint8_t)(out - start);
}

static void any_instruction(void) {
  switch (pick(14)) {
  case 0:
  case 1:
    skipping((uint8_t[]){0x70 + pick(16), 0}, 2);
    break;
  case 2:
    skipping((uint8_t[]){pick(2) ? 0xE3 : 0xEB, 0}, 2); // jrcxz or jmp
    break;
  case 3: // Nested calls with nothing between them, and as many returns.
    PUT(0xE8, 2, 0, 0, 0, 0xEB, 9 * 6 + 1); // call +2; jmp past the rest
    for (int i = 0; i < 9; i++) {
      PUT(0xE8, 1, 0, 0, 0, 0xC3); // call +1; ret
    }
    PUT(0xC3);
    break;
  case 4: // A value in the red zone, across another instruction.
    PUT(0x48, 0x89, 0x5C, 0x24, 0x80);
    simple_instruction();
    PUT(0x48, 0x8B, 0x54, 0x24, 0x80);
    break;
  case 5: // rep movsb, upwards or downwards
    PUT(0x49, 0x8D, 0x77, 40 + pick(60), 0x49, 0x8D, 0x7F, 40 + pick(60), 0xB9, pick(40), 0, 0, 0,
        pick(2) ? 0xFD : 0xFC, 0xF3, 0xA4, 0xFC);
    break;
  case 6: // lea rax, [rip + 3]; jmp rax; int3
    PUT(0x48, 0x8D, 0x05, 3, 0, 0, 0, 0xFF, 0xE0, 0xCC);
    break;
  case 7: // push [r15 + d]; pop [r15 + d]
    PUT(0x41, 0xFF, 0x77, pick(100), 0x41, 0x8F, 0x47, pick(100));
    break;
  default:
    simple_instruction();
  }
}

static void move_machine(unsigned general_opcode, unsigned vector_opcode) {
  for (unsigned i = 0; i < 16; i++) {
    if (i != RSP) {
      PUT(0x48 | (i >> 3) << 2, general_opcode, 5 | (i & 7) << 3);
      put_distance(&arena->machine.general[i], 0);
    }
    PUT(0xF3, 0x40 | (i >> 3) << 2, 0x0F, vector_opcode, 5 | (i & 7) << 3);
    put_distance(arena->machine.vectors[i], 0);
  }
}

// Every program lies at the same address, so the recorder has to notice that the code changed.
static void generate(void) {
  out = arena->code;
  PUT(0x53, 0x55, 0x41, 0x54, 0x41, 0x55, 0x41, 0x56, 0x41, 0x57);
  move_machine(0x8B, 0x6F);
  PUT(0x48, 0x39, 0xD8); // cmp rax, rbx
  for (int i = 0; i < INSTRUCTIONS && out < arena->code + CODE_BYTES - 600; i++) {
    any_instruction();
  }
  PUT(0x9C, 0x8F, 0x05); // pushf; pop [flags]
  put_distance(&arena->machine.flags, 0);
  move_machine(0x89, 0x7F);
  PUT(0x41, 0x5F, 0x41, 0x5E, 0x41, 0x5D, 0x41, 0x5C, 0x5D, 0x5B, 0xC3);
}

static void fill(void *memory, size_t size, unsigned bound) {
  for (size_t i = 0; i < size; i++) {
    ((uint8_t *)memory)[i] = pick(bound);
  }
}

static int check_generated(int number) {
  static struct arena before;
  static struct arena expected;
  generate();
  fill(arena->data, DATA_BYTES, 256);
  fill(&arena->machine, sizeof arena->machine, pick(2) ? 256 : 2);
  arena->machine.general[R15] = (uintptr_t)arena->data;
  before = *arena;
  ((void (*)(void))arena->code)();
  expected = *arena;
  *arena = before;
  pthread_mutex_lock(&lock);
  ((void (*)(void))arena->code)();
  pthread_mutex_unlock(&lock);
  if (memcmp(arena, &expected, sizeof expected) != 0) {
    printf("generated program %d differs\n", number);
    return 1;
  }
  return 0;
}

struct strings {
  char from[9000];
  char to[18000];
  long results[12];
  char text[100];
};

// `last` ends where a page that cannot be read begins.
static void use_strings(struct strings *s, size_t length, size_t offset, const char *last) {
  char *from = s->from + offset;
  long *result = s->results;
  from[length] = '\0';
  *result++ = (long)strlen(from) + (long)strlen(last);
  *result++ = strchrnul(from, 7) - from;
  *result++ = (long)memchr(from, 9, length);
  *result++ = (long)strrchr(from, 11);
  *result++ = (long)strstr(from, "\3\4");
  *result++ = (long)strspn(from, "\1\2\3\4\5\6");
  strcpy(s->to + 1, from);
  strcat(s->to + 1, last);
  *result++ = strcmp(s->to + 1, from) + strncasecmp(from, last, length);
  memmove(s->to + offset, s->to + 5, length);
  *result++ = memcmp(s->to, from, length);
  memset(s->to + 9000 + offset, (int)length, length);
  *result++ = (long)wcsnlen((const wchar_t *)s->from, length / 4);
  *result++ = snprintf(s->text, sizeof s->text, "%g %Lf %zu", 1.0 / (double)(length + 1),
                       (long double)offset / 3, length);
}

static int check_strings(int number, const char *page_end) {
  static struct strings strings;
  static struct strings before;
  static struct strings expected;
  size_t length = pick(3) ? pick(200) : pick(8900);
  size_t offset = pick(64);
  const char *last = page_end - 1 - pick(70);
  for (size_t i = 0; i < sizeof strings.from; i++) {
    strings.from[i] = (char)(1 + pick(40));
  }
  before = strings;
  use_strings(&strings, length, offset, last);
  expected = strings;
  strings = before;
  pthread_mutex_lock(&lock);
  use_strings(&strings, length, offset, last);
  pthread_mutex_unlock(&lock);
  if (memcmp(&strings, &expected, sizeof expected) != 0) {
    printf("string case %d differs\n", number);
    return 1;
  }
  return 0;
}

static void *check_all(void *unused) {
  (void)unused;
  long failures = 0;
  arena = mmap(NULL, sizeof *arena, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS,
               -1, 0);
  char *pages = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  memset(pages, 'x', 4095);
  mprotect(pages + 4096, 4096, PROT_NONE);
  for (int i = 0; i < PROGRAMS; i++) {
    failures += check_generated(i);
  }
  for (int i = 0; i < STRING_CASES; i++) {
    failures += check_strings(i, pages + 4096);
  }
  printf("%d cases, %ld differ\n", PROGRAMS + STRING_CASES, failures);
  return NULL;
}

int main(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, check_all, NULL);
  return pthread_join(thread, NULL);
}
