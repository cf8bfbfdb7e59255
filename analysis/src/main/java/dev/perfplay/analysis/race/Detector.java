package dev.perfplay.analysis.race;

import dev.perfplay.analysis.Section;
import dev.perfplay.analysis.SectionWalk;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.WindowKind;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks each access against the earlier ones that the two orders disagree about. */
final class Detector implements SectionWalk.Visitor {
  private record Places(
      int name, int firstSite, EventType firstType, int secondSite, EventType secondType) {}

  private final Orders orders;
  private final Survey survey;
  private final Long2ObjectOpenHashMap<List<AccessLog>> logs = new Long2ObjectOpenHashMap<>();
  private final Map<Places, Suspect> suspects = new LinkedHashMap<>();
  private final Int2ObjectOpenHashMap<List<Section>> open = new Int2ObjectOpenHashMap<>();
  private final Int2IntOpenHashMap latestAcquireSite = new Int2IntOpenHashMap();
  private boolean completeWindow = true;
  private long accesses;

  Detector(Orders orders, Survey survey) {
    this.orders = orders;
    this.survey = survey;
  }

  List<Suspect> suspects() {
    return List.copyOf(suspects.values());
  }

  @Override
  public void opened(Section section, Event acquire) {
    orders.open(section);
    openIn(section.thread()).add(section);
    latestAcquireSite.put(section.thread(), section.site());
  }

  @Override
  public void closed(Section section) {
    orders.close(section);
    openIn(section.thread()).remove(section);
  }

  @Override
  public void other(Event event) {
    orders.apply(event);
    if (event.type == EventType.WINDOW) {
      completeWindow = event.window == WindowKind.COMPLETE;
      if (!completeWindow) {
        // Order goes unrecorded from here on, so what came before cannot be judged.
        logs.clear();
      }
    } else if (event.type.isAccess() && completeWindow && survey.couldRace(event)) {
      check(event);
    }
  }

  private void check(Event access) {
    accesses++;
    Orders.Clocks now = orders.of(access.thread);
    List<Section> held = openIn(access.thread);
    List<AccessLog> earlier = logs.computeIfAbsent(Survey.key(access), at -> new ArrayList<>(2));
    AccessLog own = null;
    for (AccessLog log : earlier) {
      if (log.takes(access)) {
        own = log;
      } else if (log.type != EventType.READ || access.type != EventType.READ) {
        int entry = log.unprotected(now.free().of(log.thread), now.recorded().of(log.thread), held);
        if (entry != AccessLog.NONE) {
          report(log, entry, access, now.recorded());
        }
      }
    }
    if (own == null) {
      own = new AccessLog(access);
      earlier.add(own);
    }
    own.add(now.recorded().of(access.thread), access.time, held);
  }

  private void report(AccessLog log, int entry, Event second, Clock clock) {
    var places = new Places(second.name, log.site, log.type, second.site, second.type);
    Suspect suspect = suspects.computeIfAbsent(places, p -> new Suspect(log, entry, second));
    suspect.count(accesses);
    suspect.witness(latestAcquireSite.get(second.thread), log, entry, second, clock);
  }

  private List<Section> openIn(int thread) {
    return open.computeIfAbsent(thread, t -> new ArrayList<>());
  }
}
