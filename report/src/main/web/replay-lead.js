/** @import { Lane } from "#lanes" */
/** @import { Stretch } from "./model.js" */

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

/**
 * Where the timed stretches of a recorded lane lie in its replay.
 * @param {Lane} recorded @param {Lane} fixed @returns {Stretch[]}
 */
export function replayedStretches(recorded, fixed) {
  const [was, is] = [recorded.holdStarts, fixed.holdStarts];
  return recorded.timed.flatMap(({ fromNanos, toNanos }) => {
    const first = d3.bisectLeft(was, fromNanos);
    const last = d3.bisectLeft(was, toNanos) - 1;
    if (first > last || last >= is.length) return [];
    return {
      fromNanos: fromNanos - (was[first] - is[first]),
      toNanos: toNanos - (was[last] - is[last]),
    };
  });
}
