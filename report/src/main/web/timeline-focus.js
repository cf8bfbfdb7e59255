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

/**
 * How much sooner the replay reaches the first section that the threads began after `time`.
 * @param {Lane[]} recorded @param {Lane[]} fixed @param {number[]} threads @param {number} time
 */
export function leadAt(recorded, fixed, threads, time) {
  const next = threads.flatMap((thread) => {
    const section = d3.bisectLeft(recorded[thread].holdStarts, time);
    const [was, is] = [recorded, fixed].map((lanes) => lanes[thread]?.holdStarts[section]);
    return was === undefined || is === undefined ? [] : [{ was, lead: was - is }];
  });
  return Math.min(time, d3.least(next, ({ was }) => was)?.lead ?? 0);
}
