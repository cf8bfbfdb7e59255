// A member counter of an object on the heap, behind std::lock_guard.
#include "example.h"

#include <atomic>
#include <mutex>

struct Meter {
#ifdef FIXED
  std::atomic<int> hits{0};

  uint64_t measure(uint64_t sample) {
    hits.fetch_add(1, std::memory_order_relaxed);
    return work(sample, INSIDE);
  }
#else
  std::mutex mutex;
  int hits = 0;

  uint64_t measure(uint64_t sample) {
    std::lock_guard<std::mutex> guard(mutex); // expect: benign
    hits++;
    return work(sample, INSIDE);
  }
#endif
};

static Meter *meter;

int main(int argc, char **argv) {
  meter = new Meter;
  return run_example(argc, argv, [](long, uint64_t sample) { return meter->measure(sample); });
}
