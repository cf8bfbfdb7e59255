// The loaded binaries, which the spool lists so that addresses can be named afterwards.
#pragma once

#include "system.h"

struct thread;

struct module {
  uintptr_t low;
  uintptr_t high;
  uintptr_t bias;
  const char *path;
};

// How far thread-local storage reaches below the thread pointer.
extern size_t static_tls_bytes;

void modules_measure_tls(void);
bool module_is_loaded(const char *path_suffix);
void modules_record_all(struct thread *thread);
// Records the module if it is new. Gives NULL for generated code.
const struct module *module_at(struct thread *thread, uintptr_t address);
