// A std::map that is only read, behind std::mutex. The site is here, not in the library's headers.
#include "example.h"

#include <map>
#include <mutex>
#include <shared_mutex>
#include <string>

class Catalogue {
public:
  Catalogue() {
    for (uint64_t i = 0; i < 16; i++) {
      names[i] = "article number " + std::to_string(i);
    }
  }

  uint64_t describe(uint64_t key) {
    ReadGuard guard(mutex); // expect: read-read
    std::string copy = names.at(key % 16);
    return work(key + copy.size(), INSIDE);
  }

private:
#ifdef FIXED
  using ReadGuard = std::shared_lock<std::shared_mutex>;
  std::shared_mutex mutex;
#else
  using ReadGuard = std::unique_lock<std::mutex>;
  std::mutex mutex;
#endif
  std::map<uint64_t, std::string> names;
};

static Catalogue catalogue;

int main(int argc, char **argv) {
  return run_example(argc, argv, [](long, uint64_t key) { return catalogue.describe(key); });
}
