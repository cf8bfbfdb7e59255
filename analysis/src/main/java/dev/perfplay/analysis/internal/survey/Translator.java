package dev.perfplay.analysis.internal.survey;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Symbols;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Consumer;

/** Renumbers a trace's names, sites and stacks into symbols that all the traces analysed share. */
public final class Translator implements Consumer<Event> {
  private final Symbols own;
  private final Symbols shared;
  private final Consumer<Event> sink;
  private final IntArrayList names = IntArrayList.of(0);
  private final IntArrayList sites = IntArrayList.of(0);
  private final IntArrayList stacks = IntArrayList.of(0);
  private final Event copy = new Event();

  /** The sink gets a copy of each event, which it may change. */
  public Translator(Symbols own, Symbols shared, Consumer<Event> sink) {
    this.own = own;
    this.shared = shared;
    this.sink = sink;
  }

  @Override
  public void accept(Event event) {
    copy.type = event.type;
    copy.time = event.time;
    copy.thread = event.thread;
    copy.target = event.type == EventType.NEVER_RAN ? site((int) event.target) : event.target;
    copy.slot = event.slot;
    copy.name = name(event.name);
    copy.site = site(event.site);
    copy.stack = stack(event.stack);
    copy.waited = event.waited;
    copy.value = event.value;
    copy.previous = event.previous;
    copy.count = event.count;
    copy.steps = event.steps;
    copy.flags = event.flags;
    copy.op = event.op;
    copy.reason = event.reason;
    copy.window = event.window;
    sink.accept(copy);
  }

  /** The shared number of one of the trace's own sites. */
  public int site(int id) {
    while (sites.size() <= id) {
      sites.add(shared.siteId(own.site(sites.size())));
    }
    return sites.getInt(id);
  }

  private int name(int id) {
    while (names.size() <= id) {
      names.add(shared.nameId(own.name(names.size())));
    }
    return names.getInt(id);
  }

  private int stack(int id) {
    while (stacks.size() <= id) {
      stacks.add(shared.stackId(own.stack(stacks.size())));
    }
    return stacks.getInt(id);
  }
}
