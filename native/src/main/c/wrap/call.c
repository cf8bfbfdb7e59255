#include "call.h"

#include <dlfcn.h>
#include <errno.h>

// The linker gathers the section and marks its ends.
extern struct real_function first_real_function[] __asm__("__start_real_functions")
    __attribute__((visibility("hidden")));
extern struct real_function end_of_real_functions[] __asm__("__stop_real_functions")
    __attribute__((visibility("hidden")));

void *resolve(struct real_function *function) {
  int saved_errno = errno;
  void *address = function->version ? dlvsym(RTLD_NEXT, function->name, function->version)
                                    : dlsym(RTLD_NEXT, function->name);
  if (!address && function->library) { // A plug-in brought it in, out of RTLD_NEXT's sight.
    void *library = dlopen(function->library, RTLD_LAZY | RTLD_NOLOAD);
    address = library ? dlsym(library, function->name) : NULL;
  }
  if (!address) {
    dlerror(); // The program must not find this error.
  }
  function->address = address;
  errno = saved_errno;
  return address;
}

// Later, dlsym would take the loader's lock under the program's own, or inside a signal handler.
void resolve_real_functions(void) {
  for (struct real_function *each = first_real_function; each < end_of_real_functions; each++) {
    if (!each->library || dlsym(RTLD_NEXT, each->name)) {
      resolve(each);
    }
  }
  dlerror();
}
