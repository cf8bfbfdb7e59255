#include "module.h"

#include "thread.h"

#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MODULES = 1024, MAX_PATH_WORDS = 255 };

size_t static_tls_bytes;
static struct module modules[MAX_MODULES];
static unsigned module_count;
static unsigned long long loads_seen;
static bool scanning;

static int add_tls(struct dl_phdr_info *info, size_t size, void *unused) {
  (void)size, (void)unused;
  for (int i = 0; i < info->dlpi_phnum; i++) {
    if (info->dlpi_phdr[i].p_type == PT_TLS) {
      static_tls_bytes += info->dlpi_phdr[i].p_memsz;
    }
  }
  return 0;
}

void modules_measure_tls(void) { dl_iterate_phdr(add_tls, NULL); }

static int has_suffix(struct dl_phdr_info *info, size_t size, void *suffix) {
  (void)size;
  const char *name = strrchr(info->dlpi_name, '/');
  return name && strcmp(name, suffix) == 0;
}

bool module_is_loaded(const char *path_suffix) {
  return dl_iterate_phdr(has_suffix, (void *)path_suffix) != 0;
}

static const struct module *known_at(uintptr_t address) {
  for (unsigned i = LOAD(module_count); i-- > 0;) {
    if (address >= modules[i].low && address < modules[i].high) {
      return &modules[i];
    }
  }
  return NULL;
}

static void record(struct thread *thread, struct module *module, const char *name) {
  static char path[PATH_MAX];
  if (!realpath(*name ? name : "/proc/self/exe", path)) {
    (void)snprintf(path, sizeof path, "%s", name);
  }
  size_t length = strnlen(path, MAX_PATH_WORDS * sizeof(uint64_t) - 1);
  unsigned words = length / sizeof(uint64_t) + 1;
  uint64_t *record = reserve(&thread->stream, 3 + words);
  record[1] = module->low;
  record[2] = module->high;
  module->path = memcpy(record + 3, path, length);
  commit(record, R_MODULE, words, module->bias);
}

static int add_if_new(struct dl_phdr_info *info, size_t size, void *thread) {
  (void)size;
  struct module module = {.low = UINTPTR_MAX, .bias = info->dlpi_addr};
  for (int i = 0; i < info->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
    if (segment->p_type == PT_LOAD) {
      module.low = smaller(module.low, module.bias + segment->p_vaddr);
      module.high = larger(module.high, module.bias + segment->p_vaddr + segment->p_memsz);
    }
  }
  const struct module *known = known_at(module.low);
  if ((!known || known->low != module.low || known->high != module.high) &&
      module_count < MAX_MODULES) {
    record(thread, &module, info->dlpi_name);
    modules[module_count] = module;
    STORE(module_count, module_count + 1);
  }
  loads_seen = info->dlpi_adds;
  return 0;
}

static int has_new_loads(struct dl_phdr_info *info, size_t size, void *unused) {
  (void)size, (void)unused;
  return info->dlpi_adds == loads_seen ? -1 : 1;
}

void modules_record_all(struct thread *thread) {
  module_count = 0;
  scanning = false;
  dl_iterate_phdr(add_if_new, thread);
}

const struct module *module_at(struct thread *thread, uintptr_t address) {
  if (!known_at(address) && take_patiently(&scanning)) {
    if (dl_iterate_phdr(has_new_loads, NULL) > 0) {
      dl_iterate_phdr(add_if_new, thread);
    }
    STORE(scanning, false);
  }
  return known_at(address);
}
