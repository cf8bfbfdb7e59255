// One instruction, as Zydis describes it.
#pragma once

#include "block.h"

#include <Zydis/Zydis.h>

struct instruction {
  uintptr_t pc;
  ZydisDecodedInstruction info;
  ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
};

// Loads Zydis from the folder, privately: the program may have another version of its own.
bool instructions_init(const char *folder);
bool instruction_decode(struct instruction *instruction, uintptr_t pc);
// The number of the general register that holds this one, or NO_REGISTER.
uint8_t register_number(ZydisRegister name);
// Its bit in a set of registers, or 0.
uint32_t register_bit(ZydisRegister name);
struct effect instruction_effect(const struct instruction *instruction);
// The operand in memory, other than what a push, pop or call does to the stack; or NULL.
const ZydisDecodedOperand *instruction_memory(const struct instruction *instruction);
// Whether the next instruction may not be the one after this.
bool instruction_leaves(const struct instruction *instruction);

static inline uintptr_t instruction_end(const struct instruction *instruction) {
  return instruction->pc + instruction->info.length;
}

// The bit of an operand that is a register, or 0.
static inline uint32_t operand_bit(const ZydisDecodedOperand *operand) {
  return operand->type == ZYDIS_OPERAND_TYPE_REGISTER ? register_bit(operand->reg.value) : 0;
}
