package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.EventType;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The words of the text format, for its reader and its writer. */
final class Syntax {
  static final String HEADER = "perfplay-trace";
  static final int VERSION = 1;

  /** Starts a comment that states a property of the run. */
  static final String PROPERTY = "#property";

  /** The property that is {@code false} in a trace that was cut short. */
  static final String COMPLETE = "complete";

  /** The thread of a mark that no thread of the program made. */
  static final String NO_THREAD = "-";

  /** The events that text has, with their arguments. */
  static final Map<EventType, List<Argument>> EVENTS = new EnumMap<>(EventType.class);

  enum Argument {
    CHILD,
    LOCK,
    TOKEN,
    LOCATION,
    SITE,
    VALUE,
    OLD,
    NEW,
    OP,
    OPERAND,
    NAME
  }

  static {
    event(EventType.START);
    event(EventType.END);
    event(EventType.FORK, Argument.CHILD);
    event(EventType.JOIN, Argument.CHILD);
    event(EventType.ACQUIRE, Argument.LOCK, Argument.SITE);
    event(EventType.ACQUIRE_SHARED, Argument.LOCK, Argument.SITE);
    event(EventType.ACQUIRE_FAILED, Argument.LOCK, Argument.SITE);
    event(EventType.RELEASE, Argument.LOCK);
    event(EventType.IDLE);
    event(EventType.READ, Argument.LOCATION, Argument.VALUE);
    event(EventType.WRITE, Argument.LOCATION, Argument.OLD, Argument.NEW);
    event(EventType.UPDATE, Argument.LOCATION, Argument.OP, Argument.OPERAND);
    event(EventType.OPAQUE, Argument.LOCATION);
    event(EventType.UNKNOWN);
    event(EventType.SIGNAL, Argument.TOKEN);
    event(EventType.AWAIT, Argument.TOKEN);
    event(EventType.CALL, Argument.LOCK, Argument.NAME);
    event(EventType.RETURN, Argument.LOCK);
    event(EventType.MARK, Argument.NAME);
  }

  private Syntax() {}

  private static void event(EventType type, Argument... arguments) {
    EVENTS.put(type, List.of(arguments));
  }

  /** {@code ACQUIRE_SHARED} is written {@code acquire-shared}. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
