/** @import { PackedLanes, Stretch } from "./model.js" */

// What a thread does about the chosen lock, with LanePacker's numbers, or about any other.
export const HOLDING = 0;
export const NEEDLESS = 1;
export const NEEDED = 2;
export const UNKNOWN = 3;
export const OTHER_LOCK = 4;
export const STATES = [HOLDING, NEEDLESS, NEEDED, UNKNOWN, OTHER_LOCK];

/** One thread's spans, in order of their start. */
export class Lane {
  /** @type {Coverage[]} */
  #coverage = [];
  #coveredRank = -1;
  /** When its sections were timed. @type {Stretch[]} */
  timed = [];
  /** @type {Float64Array | undefined} */
  #holdStarts;

  /** @param {() => number} next the next packed number */
  constructor(next) {
    this.from = next();
    this.to = next();
    const size = next();
    this.starts = new Float64Array(size);
    this.ends = new Float64Array(size);
    this.sites = new Uint32Array(size);
    this.tags = new Uint32Array(size);
    for (let i = 0, start = 0; i < size; i++) this.starts[i] = start += next();
    for (let i = 0; i < size; i++) this.ends[i] = this.starts[i] + next();
    for (let i = 0; i < size; i++) {
      this.sites[i] = next();
      this.tags[i] = next();
    }
  }

  /** The span's state, for a reader of the finding `rank`. @param {number} span @param {number} rank */
  state(span, rank) {
    return this.tags[span] >>> 2 === rank ? this.tags[span] & 3 : OTHER_LOCK;
  }

  /** When each section began. A replay has the same sections in the same order. */
  get holdStarts() {
    return (this.#holdStarts ??= this.starts.filter((_, i) => (this.tags[i] & 3) === HOLDING));
  }

  /** When the thread was in each state. It is worked out when first drawn. @param {number} rank */
  coverage(rank) {
    if (this.#coveredRank !== rank) {
      this.#coveredRank = rank;
      this.#coverage = STATES.map(() => new Coverage());
      this.starts.forEach((start, i) =>
        this.#coverage[this.state(i, rank)].add(start, this.ends[i]),
      );
    }
    return this.#coverage;
  }

  /** The innermost span that comes within `slack` of the time, or -1. @param {number} time @param {number} slack */
  spanAt(time, slack) {
    // An outer span lies before all that it holds, so the search gives up on very long ones.
    const last = d3.bisectRight(this.starts, time + slack) - 1;
    for (let span = last; span >= 0 && span > last - 10_000; span--) {
      if (this.ends[span] >= time - slack) return span;
    }
    return -1;
  }
}

/** Stretches of time with running totals, so that a pixel costs one search however many it holds. */
export class Coverage {
  /** @type {number[]} */
  starts = [];
  /** @type {number[]} */
  ends = [];
  /** The time covered up to each end. @type {number[]} */
  totals = [];

  /** Stretches come in order of their start, and may overlap. @param {number} start @param {number} end */
  add(start, end) {
    const from = Math.max(start, this.ends.at(-1) ?? 0);
    if (end > from) {
      this.starts.push(from);
      this.ends.push(end);
      this.totals.push((this.totals.at(-1) ?? 0) + end - from);
    }
  }

  /** The time covered before `time`. @param {number} time */
  before(time) {
    const { starts } = this;
    let low = 0;
    for (let high = starts.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (starts[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? 0 : this.totals[low - 1] - Math.max(0, this.ends[low - 1] - time);
  }
}

/** Reads what LanePacker wrote. @param {PackedLanes} packed */
export async function unpack(packed) {
  const text = atob(packed.lanes);
  const gzipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) gzipped[i] = text.charCodeAt(i);
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = 0;
  // Times outgrow the 32 bits of JavaScript's shifts.
  const next = () => {
    let value = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      more = bytes[at++] > 127;
    }
    return value;
  };
  const lanes = [];
  while (at < bytes.length) lanes.push(new Lane(next));
  return lanes;
}
