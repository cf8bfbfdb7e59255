#include "lookahead.h"

enum { MAX_UPDATE_DISTANCE = 12, MAX_EFFECT_DISTANCE = 40 };

static const struct update no_update = {.op = OP_NONE};

// Where the value that was loaded, and the result of the operation on it, are.
struct flow {
  uint32_t loaded;
  uint32_t result;
};

static enum update_op op_of(const struct instruction *instruction) {
  switch (instruction->info.mnemonic) {
  case ZYDIS_MNEMONIC_ADD:
  case ZYDIS_MNEMONIC_SUB:
  case ZYDIS_MNEMONIC_INC:
  case ZYDIS_MNEMONIC_DEC:
  case ZYDIS_MNEMONIC_XADD:
  case ZYDIS_MNEMONIC_PADDD: // Compilers add to neighbouring counters at once.
  case ZYDIS_MNEMONIC_PADDQ:
    return OP_ADD;
  case ZYDIS_MNEMONIC_OR:
    return OP_OR;
  case ZYDIS_MNEMONIC_AND:
    return OP_AND;
  case ZYDIS_MNEMONIC_XOR:
    return OP_XOR;
  default:
    return OP_NONE;
  }
}

static bool is_high_byte(const ZydisDecodedOperand *operand) {
  return operand_bit(operand) && operand->reg.value >= ZYDIS_REGISTER_AH &&
         operand->reg.value <= ZYDIS_REGISTER_BH;
}

// An operand that is not known is taken to change every bit.
static struct update update_by(const struct instruction *instruction) {
  struct update update = {.op = op_of(instruction), .operand_register = NO_REGISTER};
  const ZydisDecodedOperand *source = &instruction->operands[1];
  update.operand =
      source->type == ZYDIS_OPERAND_TYPE_IMMEDIATE && !is_high_byte(&instruction->operands[0])
          ? source->imm.value.u
          : (update.op == OP_AND ? 0 : UINT64_MAX);
  return update;
}

static struct update in_memory(const struct instruction *instruction) {
  struct update update = update_by(instruction);
  const ZydisDecodedOperand *source = &instruction->operands[1];
  if (instruction->info.operand_count_visible == 2 && operand_bit(source) &&
      !is_high_byte(source)) {
    update.operand_register = register_number(source->reg.value);
  }
  update.leftovers = BIT(FLAGS);
  if (instruction->info.mnemonic == ZYDIS_MNEMONIC_XADD) {
    update.leftovers |= operand_bit(source);
  }
  return update;
}

static bool is_move(const struct instruction *instruction) {
  ZydisMnemonic name = instruction->info.mnemonic;
  return name == ZYDIS_MNEMONIC_MOV || name == ZYDIS_MNEMONIC_MOVZX ||
         name == ZYDIS_MNEMONIC_MOVSX || name == ZYDIS_MNEMONIC_MOVSXD ||
         name == ZYDIS_MNEMONIC_MOVQ || name == ZYDIS_MNEMONIC_MOVDQA ||
         name == ZYDIS_MNEMONIC_MOVDQU || name == ZYDIS_MNEMONIC_MOVAPS ||
         name == ZYDIS_MNEMONIC_MOVUPS;
}

// The operation that an instruction applies to the loaded value, which it is known to read.
static struct update applied_to(const struct instruction *instruction, uint32_t loaded) {
  const ZydisDecodedOperand *source = &instruction->operands[1];
  bool in_target = operand_bit(&instruction->operands[0]) & loaded;
  if (instruction->info.mnemonic == ZYDIS_MNEMONIC_LEA) {
    bool in_base = register_bit(source->mem.base) & loaded;
    bool in_index = register_bit(source->mem.index) & loaded;
    return in_base != in_index && (in_base || source->mem.scale == 1)
               ? (struct update){.op = OP_ADD, .operand_register = NO_REGISTER}
               : no_update;
  }
  bool in_source = instruction->info.operand_count_visible == 2 && operand_bit(source) & loaded;
  bool in_address = source->type == ZYDIS_OPERAND_TYPE_MEMORY &&
                    (register_bit(source->mem.base) | register_bit(source->mem.index)) & loaded;
  bool subtracted = in_source && instruction->info.mnemonic == ZYDIS_MNEMONIC_SUB;
  return in_target != in_source && !in_address && !subtracted ? update_by(instruction) : no_update;
}

// Follows an instruction that reads the value or the result. False if that is a use of either.
static bool follow(const struct instruction *next, unsigned bits, struct flow *flow,
                   struct update *update) {
  struct effect effect = instruction_effect(next);
  uint32_t target = operand_bit(&next->operands[0]);
  struct flow before = *flow;
  flow->loaded &= ~(effect.overwrites | target);
  flow->result &= ~(effect.overwrites | target);
  if (!target || (next->operands[0].size < bits && op_of(next) != OP_OR && op_of(next) != OP_AND)) {
    return false;
  }
  if (is_move(next) && next->operands[1].size >= bits && operand_bit(&next->operands[1])) {
    *(effect.reads & before.loaded ? &flow->loaded : &flow->result) |= target;
    return true;
  }
  if (update->op != OP_NONE) {
    return false;
  }
  *update = applied_to(next, before.loaded);
  if (update->op == OP_AND && next->operands[0].size < bits) {
    update->operand = 0;
  }
  flow->result = target | (effect.overwrites & BIT(FLAGS));
  return update->op != OP_NONE;
}

static struct update through_registers(const struct instruction *load, struct flow flow,
                                       struct update update) {
  static struct instruction next;
  unsigned bits = load->operands[1].size;
  uintptr_t pc = instruction_end(load);
  for (int i = 0; i < MAX_UPDATE_DISTANCE; i++, pc = instruction_end(&next)) {
    if (!instruction_decode(&next, pc) || instruction_leaves(&next)) {
      break;
    }
    struct effect effect = instruction_effect(&next);
    const ZydisDecodedOperand *target = &next.operands[0];
    if (!(effect.reads & (flow.loaded | flow.result))) {
      flow.loaded &= ~effect.overwrites;
      flow.result &= ~effect.overwrites;
    } else if (is_move(&next) && target->type == ZYDIS_OPERAND_TYPE_MEMORY &&
               target->size == bits && operand_bit(&next.operands[1]) & flow.result) {
      update.store_pc = pc;
      update.leftovers = flow.loaded | flow.result;
      return update;
    } else if (!follow(&next, bits, &flow, &update)) {
      break;
    }
  }
  return no_update;
}

struct update look_for_update(const struct instruction *first) {
  const ZydisDecodedOperand *memory = instruction_memory(first);
  uint32_t target = operand_bit(&first->operands[0]);
  if (memory == &first->operands[0]) {
    return op_of(first) == OP_NONE ? no_update : in_memory(first);
  }
  if (memory != &first->operands[1] || !target) {
    return no_update;
  }
  if (is_move(first)) {
    return through_registers(first, (struct flow){.loaded = target}, no_update);
  }
  return op_of(first) == OP_NONE || first->info.mnemonic == ZYDIS_MNEMONIC_SUB
             ? no_update
             : through_registers(first, (struct flow){.result = target | BIT(FLAGS)},
                                 update_by(first));
}

static bool is_shared_store(const ZydisDecodedOperand *memory) {
  return memory && memory->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE &&
         memory->mem.base != ZYDIS_REGISTER_RSP && memory->mem.segment != ZYDIS_REGISTER_FS &&
         !(memory->mem.base == ZYDIS_REGISTER_RBP && memory->mem.disp.value < 0);
}

// The callee, or the GOT entry that a call or a PLT stub goes through; 1 if it is computed.
static uintptr_t callee_of(const struct instruction *call) {
  static struct instruction stub;
  const struct instruction *branch = call;
  uintptr_t callee = 1;
  if (call->operands[0].type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
    callee = instruction_end(call) + call->operands[0].imm.value.s;
    uint8_t byte = 0;
    bool decoded = callee > PAGE && peek(&byte, callee, 1) && instruction_decode(&stub, callee);
    if (decoded && stub.info.mnemonic == ZYDIS_MNEMONIC_ENDBR64) {
      decoded = instruction_decode(&stub, instruction_end(&stub));
    }
    branch = decoded && stub.info.mnemonic == ZYDIS_MNEMONIC_JMP ? &stub : NULL;
  }
  const ZydisDecodedOperand *memory = branch ? instruction_memory(branch) : NULL;
  return memory && memory->mem.base == ZYDIS_REGISTER_RIP
             ? instruction_end(branch) + memory->mem.disp.value
             : callee;
}

struct first_effect look_for_effect(uintptr_t pc) {
  static struct instruction next;
  for (int i = 0; i < MAX_EFFECT_DISTANCE && instruction_decode(&next, pc); i++) {
    bool jumps = next.info.mnemonic == ZYDIS_MNEMONIC_JMP;
    if (next.info.mnemonic == ZYDIS_MNEMONIC_CALL) {
      return (struct first_effect){pc, callee_of(&next)};
    }
    if (is_shared_store(instruction_memory(&next))) {
      return (struct first_effect){pc, 0};
    }
    if (jumps && next.operands[0].type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
      pc = instruction_end(&next) + next.operands[0].imm.value.s;
    } else if (instruction_leaves(&next) && next.info.meta.category != ZYDIS_CATEGORY_COND_BR) {
      break;
    } else {
      pc = instruction_end(&next);
    }
  }
  return (struct first_effect){0};
}
