#include "branch.h"

#include "access.h"
#include "holder.h"

static bool holds(unsigned condition, const struct registers *registers) {
  if (condition == CONDITION_RCX_ZERO) {
    return registers->general[RCX] == 0;
  }
  bool carry = registers->flags & 0x001;
  bool parity = registers->flags & 0x004;
  bool zero = registers->flags & 0x040;
  bool sign = registers->flags & 0x080;
  bool overflow = registers->flags & 0x800;
  // The eight tests in the order of their opcodes, whose lowest bit negates them.
  unsigned tests = overflow | carry << 1 | zero << 2 | (carry | zero) << 3 | sign << 4 |
                   parity << 5 | (sign != overflow) << 6 | (zero | (sign != overflow)) << 7;
  return ((tests >> (condition >> 1)) ^ condition) & 1;
}

static bool find_target(struct thread *thread, const struct block *block,
                        const struct registers *registers, uint64_t rsp, uintptr_t *target) {
  if (block->memory.size) {
    if (!access_before(thread, block, registers, rsp)) {
      return false;
    }
    if (!peek(target, address_of(&block->memory, registers, rsp), sizeof *target)) {
      stepper_give_up(thread, UNKNOWN_SIGNAL, block->pc);
      return false;
    }
  } else if (block->target_register == RSP) {
    *target = rsp;
  } else if (block->target_register != NO_REGISTER) {
    *target = registers->general[block->target_register];
  }
  return true;
}

void branch_emulate(struct thread *thread, struct block *block, const struct registers *registers,
                    struct position *at) {
  uintptr_t after = block->pc + block->length;
  uintptr_t target = block->target;
  thread->stepper.steps++;
  if (block->kind == BLOCK_CONDITIONAL) {
    bool taken = holds(block->condition, registers);
    if (!(block->sides_seen & BIT(taken)) && !block->is_linker) {
      holder_branch(thread, block, taken);
    }
    at->pc = taken ? target : after;
  } else if (block->kind == BLOCK_RETURN) {
    holder_return(thread, at->rsp);
    at->pc = *(const uintptr_t *)at->rsp;
    at->rsp += sizeof(uintptr_t);
  } else if (find_target(thread, block, registers, at->rsp, &target)) {
    bool through_table = block->memory.size && block->memory.base == NO_REGISTER &&
                         block->memory.index == NO_REGISTER;
    uintptr_t callee = through_table ? (uintptr_t)block->memory.displacement : target;
    if (block->kind == BLOCK_CALL) {
      at->rsp -= sizeof(uintptr_t);
      *(uintptr_t *)at->rsp = after;
      holder_call(thread, block->pc, block->is_linker ? 0 : callee, at->rsp);
    } else if (through_table) {
      holder_pass_stub(thread, block->pc, callee);
    }
    at->pc = target;
  }
}
