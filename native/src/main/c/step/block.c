// The cache of blocks. Decoding calls Zydis and the C library, so the vector state is saved first.
#include "block.h"

#include "../record/module.h"
#include "../record/thread.h"
#include "decode.h"
#include "instruction.h"
#include "lookahead.h"

#include <cpuid.h>
#include <errno.h>
#include <sys/auxv.h>
#include <sys/mman.h>

enum { MAX_BLOCKS = 2 * SLOT_COUNT, BUCKET_BITS = 16, XSAVE_X87_TO_AVX512 = 0xFF };

static struct block blocks[MAX_BLOCKS];
static struct block *buckets[1 << BUCKET_BITS];
static unsigned block_count;
static bool ready;
static bool decoding;
static uint8_t vector_state[4096] __attribute__((aligned(64)));
static int saved_errno;

void blocks_init(const char *folder) {
  unsigned unused = 0;
  unsigned features = 0;
  decoding = false;
  ready = ready || (__get_cpuid(1, &unused, &unused, &features, &unused) &&
                    features & bit_OSXSAVE && instructions_init(folder) &&
                    mprotect(slots, (size_t)SLOT_BYTES * SLOT_COUNT,
                             PROT_READ | PROT_WRITE | PROT_EXEC) == 0);
}

bool blocks_ready(void) { return ready; }

void blocks_forget_branches(void) {
  for (unsigned i = 0; i < block_count; i++) {
    blocks[i].sides_seen = 0;
  }
}

static bool begin_decoding(void) {
  if (!take_patiently(&decoding)) {
    return false;
  }
  __asm__ volatile("xsave64 %0" : "+m"(vector_state) : "a"(XSAVE_X87_TO_AVX512), "d"(0) : "memory");
  saved_errno = errno;
  return true;
}

static void end_decoding(void) {
  errno = saved_errno;
  __asm__ volatile("xrstor64 %0"
                   :
                   : "m"(vector_state), "a"(XSAVE_X87_TO_AVX512), "d"(0)
                   : "memory");
  STORE(decoding, false);
}

static inline const uint64_t *first_word(const struct block *block) {
  return (const uint64_t *)(block->pc & -sizeof(uint64_t));
}

static inline unsigned word_count(const struct block *block) {
  return (block->pc % sizeof(uint64_t) + block->length + 7) / sizeof(uint64_t);
}

// Code changes when a library is unloaded, and under a just-in-time compiler.
static inline bool is_unchanged(const struct block *block) {
  for (unsigned i = 0; i < word_count(block); i++) {
    if (first_word(block)[i] != block->original[i]) {
      return false;
    }
  }
  return true;
}

static struct block *add(struct thread *thread, uintptr_t pc, struct block **bucket) {
  uint64_t start = now();
  struct block *block = &blocks[block_count++];
  const struct module *module = module_at(thread, pc);
  *block = (struct block){.pc = pc, .next = *bucket, .borrowed = NO_REGISTER};
  block->is_linker = module && module->low == getauxval(AT_BASE);
  block->is_vdso = module && module->low == getauxval(AT_SYSINFO_EHDR);
  if (module && module == module_at(thread, (uintptr_t)add)) {
    block->kind = BLOCK_WRAPPER;
  } else {
    decode_block(block);
  }
  if (block->is_linker) { // It saves and restores all registers while it binds a function.
    block->first = block->rest = (struct effect){0};
  }
  for (unsigned i = 0; i < word_count(block); i++) {
    block->original[i] = first_word(block)[i];
  }
  STORE(*bucket, block);
  thread->unpaid_nanos += smaller(now() - start, 20 * MICROS);
  return block;
}

struct block *block_at(struct thread *thread, uintptr_t pc) {
  struct block **bucket = &buckets[hash_to_bits(pc, BUCKET_BITS)];
  struct block *block = LOAD(*bucket);
  while (block && block->pc != pc) {
    block = block->next;
  }
  if (block && is_unchanged(block)) {
    return block;
  }
  uint8_t first_byte = 0;
  if (!peek(&first_byte, pc, 1) || !begin_decoding()) {
    return NULL;
  }
  block = block_count < MAX_BLOCKS ? add(thread, pc, bucket) : NULL;
  end_decoding();
  return block;
}

struct first_effect block_find_effect(uintptr_t pc) {
  struct first_effect effect = {0};
  if (begin_decoding()) {
    effect = look_for_effect(pc);
    end_decoding();
  }
  return effect;
}
