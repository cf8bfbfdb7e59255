// When a process is recorded: from its first new thread, unless it is a JVM, until it exits.
#pragma once

#include "system.h"

enum process_state { PROCESS_INERT, PROCESS_WAITING, PROCESS_RECORDING };

struct settings {
  uint64_t max_bytes;
  bool complete;
  bool solo;
  const char *drop; // lines of `OFFSET PATH`: call sites whose locks are left out; or NULL
};

extern enum process_state process_state;
extern struct settings settings;

void process_start_recording(void);
void process_finish(void);
