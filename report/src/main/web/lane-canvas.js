/** @import { Lane } from "#lanes" */
/** @import { Stretch } from "./model.js" */
import { el } from "#dom";
import { NEEDED, NEEDLESS, OTHER_LOCK, STATES, UNKNOWN } from "#lanes";

/**
 * The part of the timeline that is on show.
 * @typedef {object} View
 * @property {d3.ScaleLinear<number, number>} x from nanoseconds to pixels
 * @property {number[]} threads those in sight, from the top
 * @property {number} rowHeight
 * @property {number} rank the finding whose lock is in colour
 */

/** The style of each state, as report.css names it. */
export const STYLES = ["holding", "needless", "needed", "unknown", "other"];

const GAP = 3;

/** Draws lanes at a cost that depends on the pixels, and not on the sections behind them. */
export class LaneCanvas {
  element = el("canvas");
  #context = /** @type {CanvasRenderingContext2D} */ (this.element.getContext("2d"));
  /** @type {(string | CanvasPattern)[]} */
  #fills = [];
  #track = "";

  /** Takes the colours of the present theme. */
  restyle() {
    const style = getComputedStyle(document.documentElement);
    /** @param {string} name */
    const colour = (name) => style.getPropertyValue(`--${name}`);
    this.#track = colour("track");
    this.#fills = STATES.map((state) =>
      this.#pattern(state, colour(STYLES[state]), colour("panel")),
    );
  }

  /** @param {Lane[]} lanes @param {Stretch[] | undefined} timed @param {View} view */
  draw(lanes, timed, { x, threads, rowHeight, rank }) {
    const width = x.range()[1];
    const context = this.#blank(width, threads.length * rowHeight);
    const edges = Float64Array.from({ length: width + 1 }, (_, pixel) => x.invert(pixel));
    threads.forEach((thread, row) => {
      const lane = lanes[thread];
      const top = row * rowHeight + GAP;
      const height = rowHeight - 2 * GAP + 1;
      context.fillStyle = this.#track;
      /** @param {number} from @param {number} to @param {number} inset */
      const track = (from, to, inset) => {
        const left = Math.max(0, x(Math.max(from, lane.from)));
        const right = Math.min(width, x(Math.min(to, lane.to)));
        if (right > left) context.fillRect(left, top + inset, right - left, height - 2 * inset);
      };
      track(lane.from, lane.to, timed ? Math.floor(height / 2) - 1 : 0);
      timed?.forEach(({ fromNanos, toNanos }) => track(fromNanos, toNanos, 0));
      this.#states(lane.coverage(rank), edges, top, height);
    });
  }

  /**
   * Fills each column of pixels by the share of its time in each state.
   * @param {import("#lanes").Coverage[]} coverage @param {Float64Array} edges @param {number} top @param {number} height
   */
  #states(coverage, edges, top, height) {
    const context = this.#context;
    const width = edges.length - 1;
    const filled = new Uint8Array(width);
    for (const state of STATES.filter((each) => coverage[each].starts.length > 0)) {
      context.fillStyle = this.#fills[state];
      const scale = (state === OTHER_LOCK ? height / 3 : height) / (edges[1] - edges[0]);
      let covered = coverage[state].before(edges[0]);
      let run = { from: 0, base: 0, size: 0 };
      for (let pixel = 0; pixel <= width; pixel++) {
        let size = 0;
        const base = filled[pixel] ?? 0;
        if (pixel < width) {
          const inside = -covered + (covered = coverage[state].before(edges[pixel + 1]));
          if (inside > 0) size = Math.min(height - base, Math.max(1, Math.round(inside * scale)));
          filled[pixel] += size;
        }
        if (size !== run.size || base !== run.base) {
          if (run.size > 0)
            context.fillRect(
              run.from,
              top + height - run.base - run.size,
              pixel - run.from,
              run.size,
            );
          run = { from: pixel, base, size };
        }
      }
    }
  }

  /** @param {number} width @param {number} height */
  #blank(width, height) {
    const { element } = this;
    const [wide, high] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (element.width !== wide || element.height !== high) {
      Object.assign(element, { width: wide, height: high });
      Object.assign(element.style, { width: `${width}px`, height: `${height}px` });
    }
    this.#context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.#context.clearRect(0, 0, width, height);
    return this.#context;
  }

  /**
   * Each kind of wait has a pattern, so that it can be told without its colour.
   * @param {number} state @param {string} colour @param {string} paper
   */
  #pattern(state, colour, paper) {
    const marks = new Map([
      [NEEDLESS, "M-1 7L7 -1M-1 1L1 -1M5 7L7 5"],
      [NEEDED, "M0 1.5H6M0 4.5H6"],
      [UNKNOWN, "M0 1.5H2M3 4.5H5"],
    ]).get(state);
    const tile = el("canvas", { width: 6, height: 6 });
    const pen = tile.getContext("2d");
    if (!marks || !pen) return colour;
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 6, 6);
    pen.strokeStyle = paper;
    pen.stroke(new Path2D(marks));
    return this.#context.createPattern(tile, "repeat") ?? colour;
  }
}
