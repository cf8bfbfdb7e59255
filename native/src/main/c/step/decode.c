#include "decode.h"

#include "instruction.h"
#include "lookahead.h"

#include <string.h>

void stepper_entry(void);

static unsigned slot_count;

static bool is_masked(const ZydisDecodedInstruction *info) {
  switch (info->mnemonic) {
  case ZYDIS_MNEMONIC_MASKMOVQ:
  case ZYDIS_MNEMONIC_MASKMOVDQU:
  case ZYDIS_MNEMONIC_VMASKMOVDQU:
  case ZYDIS_MNEMONIC_VMASKMOVPS:
  case ZYDIS_MNEMONIC_VMASKMOVPD:
  case ZYDIS_MNEMONIC_VPMASKMOVD:
  case ZYDIS_MNEMONIC_VPMASKMOVQ:
    return true;
  default:
    return info->avx.mask.mode > ZYDIS_MASK_MODE_DISABLED;
  }
}

// Whether the operand tells which memory is touched.
static bool has_plain_address(const struct instruction *instruction,
                              const ZydisDecodedOperand *operand) {
  return operand->mem.type == ZYDIS_MEMOP_TYPE_MEM && operand->mem.segment != ZYDIS_REGISTER_GS &&
         operand->size > 0 && instruction->info.mnemonic != ZYDIS_MNEMONIC_XLAT &&
         instruction->info.meta.category != ZYDIS_CATEGORY_MOVDIR &&
         instruction->info.meta.category != ZYDIS_CATEGORY_AMX_TILE;
}

static bool describe_memory(struct block *block, const struct instruction *instruction) {
  const ZydisDecodedOperand *operand = instruction_memory(instruction);
  if (!operand) {
    return true;
  }
  bool tests_bit = instruction->info.meta.category == ZYDIS_CATEGORY_BITBYTE &&
                   instruction->info.operand_count_visible == 2 &&
                   operand_bit(&instruction->operands[1]);
  bool relative = operand->mem.base == ZYDIS_REGISTER_RIP;
  block->memory = (struct memory_operand){
      .displacement =
          operand->mem.disp.value + (relative ? (int64_t)instruction_end(instruction) : 0),
      .size = operand->size / 8,
      .base = register_number(operand->mem.base),
      .index = register_number(operand->mem.index),
      .scale = operand->mem.scale,
      .bit_offset = tests_bit ? register_number(instruction->operands[1].reg.value) : NO_REGISTER,
      .reads = operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ,
      .writes = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE,
      .masked = is_masked(&instruction->info),
      .narrow = instruction->info.address_width == 32,
      .thread_local = operand->mem.segment == ZYDIS_REGISTER_FS};
  return has_plain_address(instruction, operand) && operand->mem.base != ZYDIS_REGISTER_EIP;
}

static enum block_kind describe_string(struct block *block, const struct instruction *instruction) {
  for (int i = 0; i < instruction->info.operand_count; i++) {
    const ZydisDecodedOperand *operand = &instruction->operands[i];
    if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY) {
      bool writes = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
      *(operand->mem.base == ZYDIS_REGISTER_RSI ? &block->source_access : &block->target_access) =
          1 + (writes ? RANGE_WRITE : RANGE_READ);
    }
  }
  return block->memory.narrow || block->memory.thread_local ? BLOCK_UNSUPPORTED : BLOCK_STRING;
}

static enum block_kind describe_branch(struct block *block, const struct instruction *instruction) {
  const ZydisDecodedInstruction *info = &instruction->info;
  const ZydisDecodedOperand *target = &instruction->operands[0];
  if (info->meta.branch_type == ZYDIS_BRANCH_TYPE_FAR || info->operand_width != 64) {
    return BLOCK_UNSUPPORTED;
  }
  block->target_register = operand_bit(target) ? register_number(target->reg.value) : NO_REGISTER;
  if (target->type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
    block->target = instruction_end(instruction) + target->imm.value.s;
  }
  switch (info->mnemonic) {
  case ZYDIS_MNEMONIC_JMP:
    return BLOCK_JUMP;
  case ZYDIS_MNEMONIC_CALL:
    return BLOCK_CALL;
  case ZYDIS_MNEMONIC_RET:
    return info->operand_count_visible == 0 ? BLOCK_RETURN : BLOCK_UNSUPPORTED;
  case ZYDIS_MNEMONIC_JRCXZ:
    block->condition = CONDITION_RCX_ZERO;
    return BLOCK_CONDITIONAL;
  default:
    block->condition = info->opcode & 0x0F;
    unsigned family = info->opcode_map == ZYDIS_OPCODE_MAP_0F ? 0x80 : 0x70;
    return info->meta.category == ZYDIS_CATEGORY_COND_BR && (info->opcode & 0xF0) == family
               ? BLOCK_CONDITIONAL
               : BLOCK_UNSUPPORTED;
  }
}

static bool is_relative(const struct instruction *instruction) {
  return instruction->info.attributes & ZYDIS_ATTRIB_IS_RELATIVE;
}

static bool extends_base_register(const ZydisDecodedInstruction *info) {
  switch (info->encoding) {
  case ZYDIS_INSTRUCTION_ENCODING_LEGACY:
    return info->attributes & ZYDIS_ATTRIB_HAS_REX && info->raw.rex.B;
  case ZYDIS_INSTRUCTION_ENCODING_VEX:
    return !info->raw.vex.B;
  case ZYDIS_INSTRUCTION_ENCODING_EVEX:
    return !info->raw.evex.B;
  default:
    return true;
  }
}

// Rewrites [rip + d] as [register + d], which has the same length and reaches from anywhere.
static bool borrow_register(struct block *block, const struct instruction *instruction,
                            uint8_t *code) {
  static const uint8_t candidates[] = {RSI, RDI, RCX, RDX, RAX};
  uint32_t used = 0;
  for (int i = 0; i < instruction->info.operand_count; i++) {
    used |= operand_bit(&instruction->operands[i]);
  }
  for (size_t i = 0; i < COUNT_OF(candidates); i++) {
    if (!(used & BIT(candidates[i]))) {
      uint8_t *modrm = &code[instruction->info.raw.modrm.offset];
      *modrm = 0x80 | (*modrm & 0x38) | candidates[i];
      block->borrowed = candidates[i];
      return !extends_base_register(&instruction->info) && instruction->info.address_width == 64;
    }
  }
  return false;
}

static void take_following(struct block *block) {
  static struct instruction next;
  while (instruction_decode(&next, block->pc + block->length) &&
         block->length + next.info.length <= SLOT_TAIL - SLOT_CODE && !instruction_leaves(&next) &&
         !instruction_memory(&next) && !is_relative(&next)) {
    struct effect effect = instruction_effect(&next);
    block->rest.reads |= effect.reads & ~block->rest.overwrites;
    block->rest.overwrites |= effect.overwrites;
    block->length += next.info.length;
    block->instructions++;
  }
}

static bool copy_to_slot(struct block *block, const struct instruction *first) {
  static const uint8_t tail[] = {0x48, 0x8D, 0x64, 0x24, 0x80, 0xE8}; // lea -128(%rsp), %rsp; call
  if (slot_count == SLOT_COUNT) {
    return false;
  }
  uint8_t *slot = slots + (size_t)SLOT_BYTES * slot_count++;
  uint8_t *code = slot + SLOT_TAIL - block->length;
  uintptr_t header[] = {block->pc + block->length, (uintptr_t)block};
  int32_t distance = (int32_t)((uintptr_t)stepper_entry - (uintptr_t)(slot + SLOT_RETURN));
  memcpy(slot, header, sizeof header);
  memcpy(code, (const void *)block->pc, block->length);
  memcpy(slot + SLOT_TAIL, tail, sizeof tail);
  memcpy(slot + SLOT_TAIL + sizeof tail, &distance, sizeof distance);
  block->copy = (uintptr_t)code;
  return !is_relative(first) || borrow_register(block, first, code);
}

static enum block_kind describe(struct block *block, const struct instruction *first) {
  if (!describe_memory(block, first)) {
    return BLOCK_UNSUPPORTED;
  }
  if (first->info.mnemonic == ZYDIS_MNEMONIC_SYSCALL) {
    block->first.reads = BIT(RAX) | BIT(RDI) | BIT(RSI) | BIT(RDX) | BIT(R10) | BIT(R8) | BIT(R9);
    return BLOCK_SYSTEM_CALL;
  }
  if (instruction_leaves(first)) {
    return describe_branch(block, first);
  }
  if (first->info.meta.category == ZYDIS_CATEGORY_STRINGOP) {
    return describe_string(block, first);
  }
  block->update = look_for_update(first);
  if (!is_relative(first)) {
    take_following(block);
  }
  return BLOCK_PLAIN;
}

void decode_block(struct block *block) {
  static struct instruction first;
  block->length = 1;
  if (!instruction_decode(&first, block->pc)) {
    return;
  }
  block->length = first.info.length;
  block->instructions = 1;
  block->first = instruction_effect(&first);
  block->update.op = OP_NONE;
  block->kind = describe(block, &first);
  if (block->kind >= BLOCK_PLAIN && block->kind <= BLOCK_SYSTEM_CALL &&
      !copy_to_slot(block, &first)) {
    block->kind = BLOCK_UNSUPPORTED;
  }
}
