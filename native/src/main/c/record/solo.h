// Solo windows: the contending threads pause outside their locks while one measures its own pace.
#pragma once

#include "schedule.h"

// Chooses the thread whose turn it is. False unless at least two contend.
bool solo_prepare(uint32_t serial, const struct outcome *timing);
bool solo_is_running(const struct thread *thread);
void solo_measure(struct thread *thread, struct window window, uint64_t time);
void solo_pause(struct thread *thread, struct window window, uint64_t deadline);
