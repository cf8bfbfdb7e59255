package dev.perfplay.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.CodedOutputStream;
import dev.perfplay.analysis.Timeline;
import dev.perfplay.report.internal.Json;
import dev.perfplay.report.internal.Sites;
import dev.perfplay.trace.Site;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Packs lanes for {@code lanes.js}, as gzipped varints. A lane is its begin, end and number of
 * spans, and then three columns: each span's distance from the previous start, its length, and its
 * site, rank and state.
 */
final class LanePacker {
  private LanePacker() {}

  static ObjectNode pack(List<Timeline.Lane> lanes, long nanos, List<Site> sites)
      throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new FastGzip(packed)) {
      CodedOutputStream out = CodedOutputStream.newInstance(gzip);
      for (Timeline.Lane lane : lanes) {
        write(lane, out);
      }
      out.flush();
    }
    ObjectNode json = Json.object().put("nanos", nanos).put("lanes", packed.toByteArray());
    return json.set("sites", Json.tree(sites.stream().map(Sites::describe).toList()));
  }

  private static void write(Timeline.Lane lane, CodedOutputStream out) throws IOException {
    out.writeUInt64NoTag(Math.max(0, lane.fromNanos()));
    out.writeUInt64NoTag(Math.max(0, lane.toNanos()));
    out.writeUInt32NoTag(lane.size());
    long previous = 0;
    for (int span = 0; span < lane.size(); span++) {
      long start = Math.max(previous, lane.start(span));
      out.writeUInt64NoTag(start - previous);
      previous = start;
    }
    for (int span = 0; span < lane.size(); span++) {
      out.writeUInt64NoTag(Math.max(0, lane.end(span) - lane.start(span)));
    }
    for (int span = 0; span < lane.size(); span++) {
      out.writeUInt32NoTag(lane.site(span));
      out.writeUInt32NoTag(lane.rank(span) << 2 | code(lane.state(span)));
    }
  }

  private static int code(Timeline.State state) {
    return switch (state) {
      case HOLDING -> 0;
      case NEEDLESS_WAIT -> 1;
      case NEEDED_WAIT -> 2;
      case UNKNOWN_WAIT -> 3;
    };
  }

  /** Times are close to noise, so trying harder saves little. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(ByteArrayOutputStream out) throws IOException {
      super(out);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
