package dev.perfplay.analysis.internal.survey;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntUnaryOperator;

/** Renumbers a trace's names, sites and stacks into symbols that all the traces analysed share. */
final class Translator {
  private final Numbers names;
  private final Numbers sites;
  private final Numbers stacks;

  Translator(Symbols own, Symbols shared) {
    names = new Numbers(id -> shared.nameId(own.name(id)));
    sites = new Numbers(id -> shared.siteId(own.site(id)));
    stacks = new Numbers(id -> shared.stackId(own.stack(id)));
  }

  int name(int own) {
    return names.of(own);
  }

  int site(int own) {
    return sites.of(own);
  }

  void copy(Event event, Event copy) {
    copy.type = event.type;
    copy.time = event.time;
    copy.thread = event.thread;
    copy.target = event.type == EventType.NEVER_RAN ? sites.of((int) event.target) : event.target;
    copy.slot = event.slot;
    copy.name = names.of(event.name);
    copy.site = sites.of(event.site);
    copy.stack = stacks.of(event.stack);
    copy.waited = event.waited;
    copy.value = event.value;
    copy.previous = event.previous;
    copy.count = event.count;
    copy.steps = event.steps;
    copy.flags = event.flags;
    copy.op = event.op;
    copy.reason = event.reason;
    copy.window = event.window;
  }

  private static final class Numbers {
    private int[] known = {0};
    private int count = 1;
    private final IntUnaryOperator lookUp;

    Numbers(IntUnaryOperator lookUp) {
      this.lookUp = lookUp;
    }

    int of(int id) {
      if (id >= count) {
        learnUpTo(id);
      }
      return known[id];
    }

    private void learnUpTo(int id) {
      known = IntArrays.grow(known, id + 1);
      for (; count <= id; count++) {
        known[count] = lookUp.applyAsInt(count);
      }
    }
  }
}
