package dev.perfplay.trace.internal.text;

import dev.perfplay.trace.Event;
import dev.perfplay.trace.EventType;
import dev.perfplay.trace.Site;
import dev.perfplay.trace.Symbols;
import dev.perfplay.trace.UpdateOp;
import dev.perfplay.trace.WaitReason;
import dev.perfplay.trace.internal.BadTrace;
import dev.perfplay.trace.internal.Limits;
import dev.perfplay.trace.internal.text.Syntax.Argument;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns the words of one line into an event. */
final class EventParser {
  private static final int FIRST_ARGUMENT = 3;
  private static final Map<String, EventType> TYPES = Words.byWord(Syntax.EVENTS.keySet());
  private static final Map<String, UpdateOp> OPS = Words.byWord(List.of(UpdateOp.values()));
  private static final Map<String, WaitReason> REASONS = Words.byWord(List.of(WaitReason.values()));

  private final Symbols symbols;
  private final Map<String, Integer> threads = new HashMap<>();
  private final Event event = new Event();
  private Site site = Site.UNKNOWN;

  EventParser(Symbols symbols) {
    this.symbols = symbols;
  }

  Event parse(List<String> words) throws BadTrace {
    long time = Words.nanos(words.get(0), "a time");
    if (words.size() < FIRST_ARGUMENT) {
      throw new BadTrace("expected TIME THREAD EVENT ARGUMENTS");
    }
    EventType type = Words.choice(words.get(2), TYPES, "an event");
    boolean threadless = type == EventType.MARK && words.get(1).equals(Syntax.NO_THREAD);
    event.reset(type, time, threadless ? Event.RECORDER : thread(words.get(1)));
    if (type == EventType.START) {
      event.name = symbols.nameId(words.get(1));
    }
    site = Site.UNKNOWN;
    List<Argument> arguments = Syntax.EVENTS.getOrDefault(type, List.of());
    int at = FIRST_ARGUMENT;
    for (Argument argument : arguments) {
      if (at == words.size() || words.get(at).startsWith("waited=")) {
        throw new BadTrace(argument + " is missing from " + usage(type, arguments));
      }
      take(argument, words.get(at++));
    }
    for (String extra : words.subList(at, words.size())) {
      int equals = extra.indexOf('=');
      if (equals <= 0 || equals == extra.length() - 1) {
        throw new BadTrace(Words.quote(extra) + " has no place in " + usage(type, arguments));
      }
      takeExtra(extra.substring(0, equals), extra.substring(equals + 1));
    }
    event.site = symbols.siteId(site);
    return event;
  }

  private static String usage(EventType type, List<Argument> arguments) {
    String rest = arguments.stream().map(argument -> " " + argument).collect(Collectors.joining());
    return "`" + Syntax.word(type) + rest + "`";
  }

  private void take(Argument argument, String word) throws BadTrace {
    switch (argument) {
      case CHILD -> {
        event.target = thread(word);
        if (event.target == event.thread) {
          throw new BadTrace("a thread cannot " + Syntax.word(event.type) + " itself");
        }
      }
      case LOCK, TOKEN, LOCATION -> {
        event.name = symbols.nameId(word);
        event.target = event.name;
      }
      case SITE -> site = Words.site(word);
      case VALUE, NEW -> event.value = Words.value(word);
      case OLD -> event.previous = Words.value(word);
      case OP -> event.op = Words.choice(word, OPS, "an operation");
      case OPERAND -> {
        boolean mask = event.op == UpdateOp.OR || event.op == UpdateOp.AND;
        event.value = mask ? Words.bits(word) : Words.value(word);
      }
      case NAME -> event.name = symbols.nameId(word);
    }
  }

  private void takeExtra(String key, String word) throws BadTrace {
    switch (key) {
      case "waited" -> event.waited = Words.nanos(word, "a wait");
      case "timeout" -> event.value = Words.nanos(word, "a timeout");
      case "name" -> event.name = symbols.nameId(word);
      case "steps" -> event.steps = Words.whole(word, Long.MAX_VALUE, "a number of steps");
      case "flags" -> event.flags = Words.smallNumber(word, "a sum of flags");
      case "reason" -> event.reason = Words.choice(word, REASONS, "a reason");
      case "site" -> site = Words.site(word);
      case "via" -> site = site.withVia(Words.site(word));
      case "end-line" -> describeSite(Words.smallNumber(word, "a line number"), site.platform());
      case "platform" -> describeSite(site.endLine(), Boolean.parseBoolean(word));
      default -> throw new BadTrace(Words.quote(key + "=") + " is not known; is it waited=NANOS?");
    }
  }

  private void describeSite(int endLine, boolean platform) {
    site = new Site(site.method(), site.file(), site.line(), endLine, platform, site.via());
  }

  private int thread(String name) throws BadTrace {
    int number = threads.computeIfAbsent(name, unused -> threads.size() + 1);
    if (number > Limits.THREADS) {
      throw new BadTrace("more than " + Limits.THREADS + " threads");
    }
    return number;
  }
}
