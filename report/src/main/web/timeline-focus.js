/** @import { Lane } from "#lanes" */
import { HOLDING, OTHER_LOCK } from "#lanes";

/**
 * The threads that took any lock. If they do not all fit, those busiest with this one come first.
 * @param {Lane[]} lanes @param {number} rank @param {number} room
 */
export function busiestThreads(lanes, rank, room) {
  const threads = d3.range(lanes.length).filter((thread) => lanes[thread].starts.length > 0);
  if (threads.length <= room) return threads;
  const busy = lanes.map((lane) =>
    lane.starts.reduce(
      (sum, start, i) => (lane.state(i, rank) === OTHER_LOCK ? sum : sum + lane.ends[i] - start),
      0,
    ),
  );
  return d3.sort(threads, (thread) => -busy[thread]);
}

/**
 * A span around the wait of median length, wide enough to show its neighbours.
 * @param {Lane[]} lanes @param {number} rank
 */
export function typicalWait(lanes, rank) {
  const waits = [];
  for (const lane of lanes) {
    for (let span = 0; span < lane.starts.length; span++) {
      const state = lane.state(span, rank);
      if (state !== HOLDING && state !== OTHER_LOCK) {
        waits.push({ start: lane.starts[span], length: lane.ends[span] - lane.starts[span] });
      }
    }
  }
  if (waits.length === 0) return undefined;
  const { start, length } = waits[d3.medianIndex(waits, (wait) => wait.length)];
  return [start - 15 * length, start + 15 * length];
}
