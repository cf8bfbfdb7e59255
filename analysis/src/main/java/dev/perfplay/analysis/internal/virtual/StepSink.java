package dev.perfplay.analysis.internal.virtual;

import dev.perfplay.analysis.internal.section.Hold;
import dev.perfplay.analysis.internal.section.Window;
import dev.perfplay.trace.Event;
import org.jspecify.annotations.Nullable;

/** Takes a run's synchronisation events to the replay of the timed window that each belongs to. */
public abstract class StepSink {
  /** Replays nothing. */
  public static final StepSink NONE =
      new StepSink() {
        @Override
        @Nullable Steps stepsOf(Window window, long time) {
          return null;
        }

        @Override
        @Nullable Steps releasesOf(Window window) {
          return null;
        }
      };

  /** The queue for a step of the window at that time, or null if the step is not replayed. */
  abstract @Nullable Steps stepsOf(Window window, long time);

  /** The queue that took the acquires of the window, if it still wants their releases. */
  abstract @Nullable Steps releasesOf(Window window);

  /** Called after a step was queued that may let the replay move on. */
  void queued() {}

  public void synchronise(Event event, Window window) {
    Steps.Kind kind =
        switch (event.type) {
          case START -> Steps.Kind.START;
          case END -> Steps.Kind.END;
          case FORK -> Steps.Kind.FORK;
          case JOIN -> Steps.Kind.JOIN;
          case SIGNAL -> Steps.Kind.SIGNAL;
          default -> Steps.Kind.AWAIT;
        };
    Steps steps = window.isTimed() ? stepsOf(window, event.time) : null;
    if (steps != null) {
      steps.add(kind, event.thread, event.time, event.waited, event.target);
      queued();
    }
  }

  public void opened(Hold hold) {
    Steps steps = hold.window.isTimed() ? stepsOf(hold.window, hold.acquired) : null;
    if (steps != null) {
      hold.replayed = true;
      steps.add(Steps.Kind.ACQUIRE, hold);
    }
  }

  public void closed(Hold hold) {
    Steps steps = hold.replayed ? releasesOf(hold.window) : null;
    if (steps == null) {
      hold.pairs = null;
    } else {
      steps.add(Steps.Kind.RELEASE, hold);
      queued();
    }
  }
}
