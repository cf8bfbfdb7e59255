// Turns the code at a block's address into the block, and copies it to a slot.
#pragma once

#include "block.h"

// Leaves the block unsupported if it cannot be stepped. The caller holds the decoding lock.
void decode_block(struct block *block);
