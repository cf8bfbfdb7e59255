// Where control passes between the program's instructions and the stepper.
//
// The stepper borrows the program's stack below the red zone, as a signal handler would. The
// unwind information here leads from any point back to the program's own code, so cancellation
// and backtraces work in the middle of a stepped section.
#include "layout.h"

#define DW_CFA_def_cfa_expression 0x0f
#define DW_CFA_expression 0x10
#define DW_CFA_val_expression 0x16
#define DW_OP_deref 0x06
#define DW_OP_const1u 0x08
#define DW_OP_const1s 0x09
#define DW_OP_dup 0x12
#define DW_OP_and 0x1a
#define DW_OP_minus 0x1c
#define DW_OP_mul 0x1e
#define DW_OP_plus 0x22
#define DW_OP_eq 0x29
#define DW_OP_lt 0x2d
#define DW_OP_lit0 0x30
#define RBX_PLUS 0x73
#define RSP_PLUS 0x77
#define RIP_PLUS 0x80
#define SLOT_OFFSET RIP_PLUS, 0, DW_OP_const1u, SLOT_BYTES - 1, DW_OP_and
// A two-byte signed LEB128.
#define LEB(n) ((n) & 0x7f) | 0x80, (n) >> 7

.macro function name
  .globl \name
  .hidden \name
  .type \name, @function
\name:
.endm

// Each register's name, its place in the frame, and its number in DWARF.
.macro for_registers action
  \action rax, 0, 0
  \action rcx, 8, 2
  \action rdx, 16, 1
  \action rbx, 24, 3
  \action rbp, 40, 6
  \action rsi, 48, 4
  \action rdi, 56, 5
  .irp n, 8, 9, 10, 11, 12, 13, 14, 15
    \action r\n, (\n*8), \n
  .endr
.endm

.macro save name, offset, number
  mov %\name, \offset(%rsp)
.endm

.macro restore name, offset, number
  mov \offset(%rsp), %\name
.endm

.macro found_by_rbx name, offset, number
  .cfi_escape DW_CFA_expression, \number, 3, RBX_PLUS, LEB(\offset)
.endm

.macro found_by_rsp name, offset, number
  .cfi_escape DW_CFA_expression, \number, 3, RSP_PLUS, LEB(\offset)
.endm

.macro live name, offset, number
  .cfi_same_value \number
.endm

  .text

// A wrapper returns here instead of to its caller when the thread is to be stepped.
// An unwinder looks up the byte before a return address, so that byte needs the same rule.
  .cfi_startproc
  .cfi_undefined rip
  nop
function stepper_resume
  lea -RED_ZONE(%rsp), %rsp
  call stepper_entry
  ud2
  .cfi_endproc

// Called with the red zone skipped. Goes on wherever stepper_step says.
function stepper_entry
  .cfi_startproc
  .cfi_signal_frame
  .cfi_def_cfa rsp, RED_ZONE + 8
  .cfi_offset rip, -(RED_ZONE + 8)
  lea -(FRAME_BYTES - RED_ZONE - 8 - FRAME_PC)(%rsp), %rsp
  .cfi_def_cfa_offset FRAME_BYTES - FRAME_PC
  pushfq
  .cfi_adjust_cfa_offset 8
  lea -FRAME_FLAGS(%rsp), %rsp
  .cfi_def_cfa_offset FRAME_BYTES
  for_registers save
  for_registers found_by_rsp
  lea FRAME_BYTES(%rsp), %rax
  mov %rax, FRAME_RSP(%rsp)
  mov -(RED_ZONE + 8)(%rax), %rax
  mov %rax, FRAME_PC(%rsp)
  mov %rsp, %rbx
  .cfi_escape DW_CFA_def_cfa_expression, 3, RBX_PLUS, FRAME_RSP, DW_OP_deref
  for_registers found_by_rbx
  found_by_rbx rip, FRAME_PC, 16
  and $-16, %rsp
  cld
  mov %rbx, %rdi
  call stepper_step
  mov %rbx, %rsp
  .cfi_escape DW_CFA_def_cfa_expression, 3, RSP_PLUS, FRAME_RSP, DW_OP_deref
  for_registers found_by_rsp
  found_by_rsp rip, FRAME_PC, 16
  // An emulated call or return has moved the program's stack pointer by a few words.
  mov FRAME_RSP(%rsp), %rcx
  sub $(RED_ZONE + 8), %rcx
  mov %rax, (%rcx)
  mov %rcx, FRAME_PC + 8(%rsp)
  for_registers restore
  for_registers live
  lea FRAME_FLAGS(%rsp), %rsp
  .cfi_escape DW_CFA_def_cfa_expression, 6, RSP_PLUS, 16, DW_OP_deref, DW_OP_const1u, RED_ZONE + 8, DW_OP_plus
  .cfi_offset rip, -(RED_ZONE + 8)
  popfq
  .cfi_escape DW_CFA_def_cfa_expression, 6, RSP_PLUS, 8, DW_OP_deref, DW_OP_const1u, RED_ZONE + 8, DW_OP_plus
  mov 8(%rsp), %rsp
  .cfi_def_cfa rsp, RED_ZONE + 8
  ret $RED_ZONE
  .cfi_endproc

// bool peek(void *to, uintptr_t from, size_t size). If the program handles faults, one in here
// makes it return false; if not, the instruction being looked at would have ended the process too.
function peek
  .cfi_startproc
1:
  cmp $8, %rdx
  jb 2f
  mov (%rsi), %rax
  mov %rax, (%rdi)
  add $8, %rsi
  add $8, %rdi
  sub $8, %rdx
  jmp 1b
2:
  cmp $4, %rdx
  jb 4f
  mov (%rsi), %eax
  mov %eax, (%rdi)
  add $4, %rsi
  add $4, %rdi
  sub $4, %rdx
  jmp 4f
3:
  movzbl (%rsi), %eax
  mov %al, (%rdi)
  inc %rsi
  inc %rdi
  dec %rdx
4:
  test %rdx, %rdx
  jnz 3b
  mov $1, %eax
  ret
function peek_failed
  xor %eax, %eax
  ret
  .cfi_endproc

  .bss
  .balign 4096
  .globl slots
  .hidden slots
slots:
  .cfi_startproc
  .cfi_signal_frame
  // The stack pointer is the program's, except at the call in the tail.
  .cfi_escape DW_CFA_def_cfa_expression, 14, RSP_PLUS, 0, SLOT_OFFSET, DW_OP_const1u, SLOT_CALL, DW_OP_eq, DW_OP_const1u, RED_ZONE, DW_OP_mul, DW_OP_plus
  // The program's address is the slot's first word, less the bytes of the copy still to run.
  .cfi_escape DW_CFA_val_expression, 16, 19, RIP_PLUS, 0, DW_OP_const1s, -SLOT_BYTES & 0xff, DW_OP_and, DW_OP_deref, SLOT_OFFSET, DW_OP_const1u, SLOT_TAIL, DW_OP_minus, DW_OP_dup, DW_OP_lit0, DW_OP_lt, DW_OP_mul, DW_OP_plus
  .skip SLOT_BYTES * SLOT_COUNT
  .cfi_endproc

  .section .note.GNU-stack, "", @progbits
