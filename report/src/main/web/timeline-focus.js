/** @import { Lane } from "#lanes" */
/** @import { Stretch } from "./model.js" */
import { HOLDING, OTHER_LOCK } from "#lanes";

/**
 * The threads that took the finding's lock. If they do not all fit, the busiest come first.
 * @param {Lane[]} lanes @param {number} rank @param {number} room
 */
export function busiestThreads(lanes, rank, room) {
  const busy = lanes.map((lane) =>
    lane.starts.reduce(
      (sum, start, i) =>
        lane.state(i, rank) === OTHER_LOCK ? sum : sum + 1 + lane.ends[i] - start,
      0,
    ),
  );
  const takers = d3.range(lanes.length).filter((thread) => busy[thread] > 0);
  // A timeline that stops early may not reach the lock at all.
  const threads = takers.length > 0 ? takers : d3.range(lanes.length);
  return threads.length <= room ? threads : d3.sort(threads, (thread) => -busy[thread]);
}

/** @param {Lane[]} lanes @param {number} rank */
function waitsFor(lanes, rank) {
  const waits = [];
  for (const lane of lanes) {
    for (let span = 0; span < lane.starts.length; span++) {
      const state = lane.state(span, rank);
      if (state !== HOLDING && state !== OTHER_LOCK) {
        waits.push({ start: lane.starts[span], length: lane.ends[span] - lane.starts[span] });
      }
    }
  }
  return waits;
}

/**
 * The span of the timed stretch with the most waits, and a margin.
 * @param {Lane[]} lanes @param {number} rank @param {Stretch[]} timed
 */
export function busiestStretch(lanes, rank, timed) {
  const starts = timed.map((stretch) => stretch.fromNanos);
  const counts = new Uint32Array(timed.length);
  for (const { start } of waitsFor(lanes, rank)) counts[d3.bisectRight(starts, start) - 1]++;
  if (!counts.some(Boolean)) return undefined;
  const { fromNanos, toNanos } = timed[d3.maxIndex(counts)];
  const margin = (toNanos - fromNanos) / 50;
  return [fromNanos - margin, toNanos + margin];
}

/**
 * A span around the wait of median length, wide enough to show its neighbours.
 * @param {Lane[]} lanes @param {number} rank
 */
export function typicalWait(lanes, rank) {
  const waits = waitsFor(lanes, rank);
  if (waits.length === 0) return undefined;
  const { start, length } = waits[d3.medianIndex(waits, (wait) => wait.length)];
  return [start - 15 * length, start + 15 * length];
}
