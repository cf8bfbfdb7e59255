package dev.perfplay.analysis.race;

import dev.perfplay.analysis.Section;
import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.analysis.race.Suspect.Witness;
import dev.perfplay.trace.Event;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Names the locks behind each race: every dropped hand-over on a path from its first access to its
 * second. Where two locks each give the order, both are named, since fixing both would lose it.
 */
final class Attribution implements SectionWalk.Visitor {
  private final Orders orders;
  private final PriorityQueue<Witness> coming =
      new PriorityQueue<>(Comparator.comparingLong(Witness::fromNanos));
  private final List<Witness> current = new ArrayList<>();

  /**
   * For each lock its latest exclusive section, then the latest shared one of each thread since.
   */
  private final Long2ObjectOpenHashMap<List<Section>> holders = new Long2ObjectOpenHashMap<>();

  Attribution(Orders orders, List<Suspect> suspects) {
    this.orders = orders;
    suspects.forEach(suspect -> coming.addAll(suspect.witnesses()));
  }

  @Override
  public void opened(Section section, Event acquire) {
    orders.open(section);
    while (!coming.isEmpty() && coming.element().fromNanos() <= acquire.time) {
      current.add(coming.remove());
    }
    current.removeIf(witness -> witness.toNanos() < acquire.time);
    for (Witness witness : current) {
      if (isOnDroppedPath(section, witness)) {
        for (Section holder : holdersOf(section)) {
          if (holder.thread() != section.thread() && !(holder.shared() && section.shared())) {
            witness.orderedBy().add(holder.site());
            witness.orderedBy().add(section.site());
          }
        }
      }
    }
  }

  private boolean isOnDroppedPath(Section section, Witness witness) {
    int thread = section.thread();
    Orders.Clocks now = orders.of(thread);
    return orders.handedOver(section).of(witness.thread()) >= witness.step()
        && now.free().of(witness.thread()) < witness.step()
        && now.recorded().of(thread) <= witness.second().of(thread);
  }

  @Override
  public void closed(Section section) {
    orders.close(section);
    List<Section> latest = holdersOf(section);
    latest.removeIf(
        holder -> !section.shared() || (holder.shared() && holder.thread() == section.thread()));
    latest.add(section);
  }

  @Override
  public void other(Event event) {
    orders.apply(event);
  }

  private List<Section> holdersOf(Section section) {
    return holders.computeIfAbsent(section.lock(), lock -> new ArrayList<>(1));
  }
}
