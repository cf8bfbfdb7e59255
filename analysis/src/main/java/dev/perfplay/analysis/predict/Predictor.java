package dev.perfplay.analysis.predict;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.TraceInfo;
import java.util.List;

/** Gathers what a prediction needs in one pass over the events, in bounded memory. */
public final class Predictor {
  private static final int BUDGET = 60_000;

  private final Timelines threads = new Timelines();
  private final Nesting nesting = new Nesting();
  private final Transfers transfers = new Transfers();
  private final Origins origins;
  private final Skeleton skeleton;
  private final WindowLog log;
  private final SectionMeter meter;
  private boolean started;
  private long now;

  /** A predictor for events that refer to {@code symbols}. */
  public Predictor(Symbols symbols) {
    this(symbols, BUDGET);
  }

  /** Keeps about {@code budget} segments and as many rows, and merges neighbours beyond that. */
  Predictor(Symbols symbols, int budget) {
    origins = new Origins(symbols);
    skeleton = new Skeleton(threads, symbols, budget);
    log = new WindowLog(threads, origins, budget);
    meter = new SectionMeter(symbols, log, nesting, transfers);
  }

  /** Takes the next event, and keeps no reference to it. */
  public void accept(Event event) {
    if (!started) {
      started = true;
      now = event.time;
      threads.begin(now);
      log.begin(now);
    }
    now = Math.max(now, event.time);
    switch (event.type) {
      case ACQUIRE, ACQUIRE_SHARED, ACQUIRE_FAILED -> {
        log.advance(now);
        meter.acquire(threads.seen(event.thread, now), event, now);
      }
      case RELEASE -> meter.release(threads.seen(event.thread, now), event.target, now);
      case START, END, FORK, JOIN, IDLE, SIGNAL, AWAIT -> {
        log.advance(now);
        skeleton.accept(event, now);
      }
      case WINDOW, COUNT, CPU, SOLO, PAUSE -> log.accept(event, now);
      default -> {}
    }
  }

  /**
   * Ends the pass. Call it once.
   *
   * @param roles for each lock role, the sites of its acquires; a site is in one role at most
   */
  public Forecast finish(TraceInfo info, List<int[]> roles) {
    List<Window> windows = log.finish(now);
    Window.judgeByNeighbours(windows);
    skeleton.finish();
    boolean server = info.flag(TraceInfo.ATTACHED) || skeleton.acceptsConnections();
    Roles bySite = new Roles(roles, origins);
    Run run = Run.of(threads.all(), windows, bySite, info, server);
    Transfers.Distance distance = transfers.finish((double) info.number(TraceInfo.PROBE_NANOS, 0));
    return new Forecast(run, roles.size(), nesting.innerRoles(bySite), distance);
  }
}
