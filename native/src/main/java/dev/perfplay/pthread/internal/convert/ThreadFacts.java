package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.elf.ElfFile.Range;
import dev.perfplay.pthread.internal.spool.Records;

/** What a thread's first record says. */
record ThreadFacts(int number, long handle, long start, Range stack, Range tls, long routine) {
  static ThreadFacts of(Records start) {
    return new ThreadFacts(
        start.thread(),
        start.subject(),
        start.thread() == 1 ? 0 : start.time(),
        new Range(start.word(2), start.word(3)),
        new Range(start.word(4), start.word(5)),
        start.word(6));
  }

  boolean owns(long address) {
    return stack.contains(address) || tls.contains(address);
  }
}
