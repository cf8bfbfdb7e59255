// Decoded code. A block is one branch, or straight-line instructions of which only the first may
// touch memory other than by pushing and popping.
#pragma once

#include "layout.h"
#include "stepper.h"

enum block_kind {
  BLOCK_UNSUPPORTED,
  BLOCK_WRAPPER,
  BLOCK_PLAIN,
  BLOCK_STRING,
  BLOCK_SYSTEM_CALL,
  BLOCK_JUMP,
  BLOCK_CONDITIONAL,
  BLOCK_CALL,
  BLOCK_RETURN,
};

// In the order of UpdateOp.
enum update_op { OP_ADD, OP_OR, OP_AND, OP_XOR, OP_NONE };

struct memory_operand {
  int64_t displacement; // the whole address, if that is relative to the instruction
  uint16_t size;        // 0 if there is no such operand
  uint8_t base;
  uint8_t index;
  uint8_t scale;
  uint8_t bit_offset; // the register of a `bt` or the like, which may reach past the operand
  bool reads;
  bool writes;
  bool masked; // so parts of it may be unmapped
  bool narrow; // a 32-bit address
  bool thread_local;
};

// Sets of registers, with the flags as one more.
struct effect {
  uint32_t reads;
  uint32_t overwrites;
};

struct update {
  enum update_op op;
  uint8_t operand_register; // NO_REGISTER for `operand`
  uint32_t leftovers;       // the registers that still depend on the value afterwards
  uint64_t operand;
  uintptr_t store_pc; // for a load, the store that completes it; 0 for a single instruction
};

enum { ORIGINAL_WORDS = (SLOT_TAIL - SLOT_CODE + 14) / 8, CONDITION_RCX_ZERO = 16 };

struct block {
  uintptr_t pc;
  struct block *next;
  uintptr_t copy;   // 0 if it is emulated
  uintptr_t target; // of a direct branch
  enum block_kind kind;
  uint8_t length;
  uint8_t instructions;
  uint8_t borrowed;        // the register that stands in for rip in the copy
  uint8_t target_register; // of an indirect branch
  uint8_t condition;
  uint8_t sides_seen;
  bool is_linker; // code of the dynamic loader, whose accesses are not the program's
  bool is_vdso;
  uint8_t source_access; // of a string instruction: 1 + its range_kind, or 0
  uint8_t target_access;
  struct effect first;
  struct effect rest;
  struct memory_operand memory;
  struct update update;
  uint64_t original[ORIGINAL_WORDS]; // the aligned words that held it, to notice new code
};

// What lies first on a path that has not run.
struct first_effect {
  uintptr_t pc;     // of a store or call, or 0
  uintptr_t callee; // 0 for a store
};

extern uint8_t slots[];

void blocks_init(const char *folder);
bool blocks_ready(void);
void blocks_forget_branches(void);
// NULL if the code cannot be read or there is no room for more.
struct block *block_at(struct thread *thread, uintptr_t pc);
struct first_effect block_find_effect(uintptr_t pc);

bool peek(void *to, uintptr_t from, size_t size);
void peek_failed(void);

static inline const struct block *block_of_slot(uintptr_t address) {
  return address - (uintptr_t)slots < (uintptr_t)SLOT_BYTES * SLOT_COUNT
             ? ((const struct block **)(address & -(uintptr_t)SLOT_BYTES))[1]
             : NULL;
}
