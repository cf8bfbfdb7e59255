#include "instruction.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>

static ZydisDecoder decoder;
static __typeof__(&ZydisDecoderDecodeFull) decode_full;

bool instructions_init(const char *folder) {
  static char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%s/libZydis.so", folder);
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
  if (!library) {
    dlerror();
    return false;
  }
  __typeof__(&ZydisDecoderInit) init = dlsym(library, "ZydisDecoderInit");
  decode_full = dlsym(library, "ZydisDecoderDecodeFull");
  return init && decode_full &&
         ZYAN_SUCCESS(init(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64));
}

// Zydis reads no byte beyond the instruction, so the end of a mapping is safe.
bool instruction_decode(struct instruction *instruction, uintptr_t pc) {
  instruction->pc = pc;
  return ZYAN_SUCCESS(decode_full(&decoder, (const void *)pc, ZYDIS_MAX_INSTRUCTION_LENGTH,
                                  &instruction->info, instruction->operands));
}

uint8_t register_number(ZydisRegister name) {
  if (name >= ZYDIS_REGISTER_AL && name <= ZYDIS_REGISTER_R15B) {
    // al to bl, then ah to bh, then spl onwards.
    unsigned index = name - ZYDIS_REGISTER_AL;
    return index < 4 ? index : index - 4;
  }
  return name >= ZYDIS_REGISTER_AX && name <= ZYDIS_REGISTER_R15 ? (name - ZYDIS_REGISTER_AX) % 16
                                                                 : NO_REGISTER;
}

uint32_t register_bit(ZydisRegister name) {
  if (name >= ZYDIS_REGISTER_XMM0 && name <= ZYDIS_REGISTER_ZMM31) {
    unsigned vector = (name - ZYDIS_REGISTER_XMM0) % 32;
    return vector < VECTORS ? BIT(FIRST_VECTOR + vector) : 0;
  }
  uint8_t number = register_number(name);
  return number == NO_REGISTER ? 0 : BIT(number);
}

static bool clears_register(const struct instruction *instruction) {
  const ZydisDecodedOperand *operands = instruction->operands;
  return (instruction->info.mnemonic == ZYDIS_MNEMONIC_XOR ||
          instruction->info.mnemonic == ZYDIS_MNEMONIC_PXOR ||
          instruction->info.mnemonic == ZYDIS_MNEMONIC_SUB) &&
         operand_bit(&operands[0]) && operand_bit(&operands[1]) &&
         operands[0].reg.value == operands[1].reg.value;
}

static bool is_hint(const struct instruction *instruction) {
  ZydisInstructionCategory category = instruction->info.meta.category;
  return category == ZYDIS_CATEGORY_NOP || category == ZYDIS_CATEGORY_WIDENOP ||
         category == ZYDIS_CATEGORY_PREFETCH || category == ZYDIS_CATEGORY_PREFETCHWT1 ||
         category == ZYDIS_CATEGORY_CLDEMOTE;
}

struct effect instruction_effect(const struct instruction *instruction) {
  struct effect effect = {0};
  for (int i = 0; i < instruction->info.operand_count && !is_hint(instruction); i++) {
    const ZydisDecodedOperand *operand = &instruction->operands[i];
    if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY) {
      effect.reads |= register_bit(operand->mem.base) | register_bit(operand->mem.index);
    }
    if (operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ && !clears_register(instruction)) {
      effect.reads |= operand_bit(operand);
    }
    unsigned whole = operand_bit(operand) < BIT(FIRST_VECTOR) ? 32 : 128;
    if (operand->actions & ZYDIS_OPERAND_ACTION_WRITE && operand->size >= whole) {
      effect.overwrites |= operand_bit(operand);
    }
  }
  const ZydisAccessedFlags *flags = instruction->info.cpu_flags;
  if (flags && flags->tested & ~ZYDIS_CPUFLAG_DF) {
    effect.reads |= BIT(FLAGS);
  }
  if (flags && (flags->modified | flags->undefined) & ZYDIS_CPUFLAG_ZF) {
    effect.overwrites |= BIT(FLAGS);
  }
  return effect;
}

const ZydisDecodedOperand *instruction_memory(const struct instruction *instruction) {
  for (int i = 0; i < instruction->info.operand_count && !is_hint(instruction); i++) {
    const ZydisDecodedOperand *operand = &instruction->operands[i];
    if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY && operand->mem.type != ZYDIS_MEMOP_TYPE_AGEN &&
        (operand->visibility != ZYDIS_OPERAND_VISIBILITY_HIDDEN ||
         operand->mem.segment != ZYDIS_REGISTER_SS)) {
      return operand;
    }
  }
  return NULL;
}

bool instruction_leaves(const struct instruction *instruction) {
  switch (instruction->info.mnemonic) {
  case ZYDIS_MNEMONIC_HLT:
  case ZYDIS_MNEMONIC_UD0:
  case ZYDIS_MNEMONIC_UD1:
  case ZYDIS_MNEMONIC_UD2:
  case ZYDIS_MNEMONIC_XABORT:
  case ZYDIS_MNEMONIC_XEND:
    return true;
  default:
    break;
  }
  for (int i = 0; i < instruction->info.operand_count; i++) {
    const ZydisDecodedOperand *operand = &instruction->operands[i];
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER &&
        (operand->reg.value == ZYDIS_REGISTER_RIP || operand->reg.value == ZYDIS_REGISTER_EIP)) {
      return true;
    }
  }
  return instruction->info.meta.category == ZYDIS_CATEGORY_INTERRUPT;
}
