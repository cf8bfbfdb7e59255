// What entry.S and the C code agree on.
#pragma once

// A slot holds a copy of some instructions, which ends at SLOT_TAIL, and then a call of the
// stepper. Its first word is the address after the originals, and its second is its block.
#define SLOT_BYTES 64
#define SLOT_CODE 16
#define SLOT_TAIL 53
#define SLOT_CALL (SLOT_TAIL + 5)
#define SLOT_RETURN (SLOT_CALL + 5)
#define SLOT_COUNT 131072

#define RED_ZONE 128
// The stepper's frame, from its registers up to the program's stack pointer.
#define FRAME_BYTES 336
#define FRAME_RSP 32
#define FRAME_FLAGS 128
#define FRAME_PC 136
