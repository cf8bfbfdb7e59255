package dev.perfplay.pthread.internal.convert;

import dev.perfplay.pthread.internal.convert.Windows.Window;
import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes the borders of windows, each with the counts of the window that it ends. */
final class WindowWriter {
  private record Key(int thread, int site) {}

  private final Output out;
  private final Sites sites;
  private final Iterator<Window> following;
  private Window window;

  WindowWriter(Windows windows, Sites sites, Output out) {
    this.out = out;
    this.sites = sites;
    following = windows.all().iterator();
    window = following.next();
  }

  void advanceTo(long time) throws IOException {
    while (window.end <= time && following.hasNext()) {
      writeCounts();
      window = following.next();
      Event event = out.begin(EventType.WINDOW, Event.RECORDER);
      event.window = window.kind;
      event.flags = window.isDisturbed() ? Event.DISTURBED : 0;
      out.write();
    }
    out.advanceTo(time);
  }

  void finish() throws IOException {
    while (following.hasNext()) {
      advanceTo(window.end);
    }
    writeCounts();
  }

  private void writeCounts() throws IOException {
    out.advanceTo(window.end);
    Map<Key, Long> counts = new LinkedHashMap<>();
    for (Windows.Count count : window.counts) {
      Key key = new Key(count.thread(), sites.of(count.context()).plainSite());
      counts.merge(key, count.sections(), Long::sum);
    }
    for (Map.Entry<Key, Long> count : counts.entrySet()) {
      Event event = out.begin(EventType.COUNT, Event.RECORDER);
      event.target = count.getKey().thread;
      event.site = count.getKey().site;
      event.count = count.getValue();
      out.write();
    }
    for (Map.Entry<Integer, Long> cpu : window.cpu.entrySet()) {
      Event event = out.begin(EventType.CPU, Event.RECORDER);
      event.target = cpu.getKey();
      event.value = cpu.getValue();
      out.write();
    }
  }
}
