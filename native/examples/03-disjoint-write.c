// One lock for all accounts, although each thread keeps to its own.
#include "example.h"

static struct account {
  pthread_mutex_t lock;
  uint64_t balance;
} __attribute__((aligned(64))) accounts[MAX_THREADS];

static uint64_t book(long thread, uint64_t amount) {
  struct account *account = &accounts[thread];
#ifdef FIXED
  pthread_mutex_t *lock = &account->lock;
#else
  pthread_mutex_t *lock = &accounts[0].lock;
#endif
  pthread_mutex_lock(lock); // expect: disjoint-write
  account->balance = work(account->balance + amount, INSIDE);
  pthread_mutex_unlock(lock);
  return account->balance;
}

int main(int argc, char **argv) { return run_example(argc, argv, book); }
