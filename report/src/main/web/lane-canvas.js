/** @import { Coverage, Lane } from "#lanes" */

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

/** The style of each state, as the style sheets name it. */
export const STYLES = ["holding", "needless", "needed", "unknown", "other"];

const GAP = 3;
const TILE = 12;

/**
 * Where each kind of wait has a paler pixel, so that it can be told without its colour.
 * @type {Record<number, ((x: number, y: number) => boolean) | undefined>}
 */
const PATTERNS = {
  [NEEDLESS]: (x, y) => (x + y) % 6 === 0,
  [NEEDED]: (_, y) => y % 3 === 0,
  [UNKNOWN]: (x, y) => x % 4 < 2 && y % 4 < 2,
};

/**
 * Draws lanes at a cost that depends on the pixels, and not on the sections behind them. It sets
 * pixels itself, since thousands of thin patterned rectangles are slow without a GPU.
 */
export class LaneCanvas {
  element = el("canvas", { height: 0 });
  #image = new ImageData(1, 1);
  #pixels = new Uint32Array();
  /** A square of pixels for each state. @type {Uint32Array[]} */
  #tiles = [];
  #track = 0;

  /** Takes the colours of the present theme. */
  restyle() {
    const style = getComputedStyle(document.documentElement);
    /** @param {string} name */
    const colour = (name) => style.getPropertyValue(`--${name}`);
    this.#track = pixelOf(colour("track"));
    this.#tiles = STATES.map((state) => {
      const ink = colour(STYLES[state]);
      const pale = d3.interpolateRgb(ink, colour("panel"))(0.75);
      return Uint32Array.from({ length: TILE * TILE }, (_, i) =>
        pixelOf(PATTERNS[state]?.(i % TILE, Math.floor(i / TILE)) ? pale : ink),
      );
    });
  }

  /** @param {Lane[]} lanes @param {View} view */
  draw(lanes, { x, threads, rowHeight, rank }) {
    const width = x.range()[1];
    this.#blank(width, threads.length * rowHeight);
    const edges = Float64Array.from({ length: width + 1 }, (_, pixel) => x.invert(pixel));
    const height = rowHeight - 2 * GAP + 1;
    threads.forEach((thread, row) => {
      const lane = lanes[thread];
      const top = row * rowHeight + GAP;
      /** @param {number} from @param {number} to @param {number} inset */
      const track = (from, to, inset) => {
        const left = Math.max(0, Math.floor(x(Math.max(from, lane.from))));
        const right = Math.min(width, Math.ceil(x(Math.min(to, lane.to))));
        for (let y = top + inset; right > left && y < top + height - inset; y++) {
          this.#pixels.fill(this.#track, y * width + left, y * width + right);
        }
      };
      track(lane.from, lane.to, height / 2 - 1);
      lane.timed.forEach(({ fromNanos, toNanos }) => track(fromNanos, toNanos, 0));
      this.#states(lane.coverage(rank), edges, top, height);
    });
    this.element.getContext("2d")?.putImageData(this.#image, 0, 0);
  }

  /**
   * Fills each column of pixels by the share of its time in each state.
   * @param {Coverage[]} coverage @param {Float64Array} edges @param {number} top @param {number} height
   */
  #states(coverage, edges, top, height) {
    const pixels = this.#pixels;
    const width = edges.length - 1;
    const free = new Uint8Array(width).fill(height);
    for (const state of STATES.filter((each) => coverage[each].starts.length > 0)) {
      const tile = this.#tiles[state];
      const scale = (state === OTHER_LOCK ? height / 3 : height) / (edges[1] - edges[0]);
      let before = coverage[state].before(edges[0]);
      for (let column = 0; column < width; column++) {
        const after = coverage[state].before(edges[column + 1]);
        // However short a span is, it gets a pixel.
        let size = after > before ? Math.max(1, Math.round((after - before) * scale)) : 0;
        for (; size > 0 && free[column] > 0; size--) {
          const y = top + --free[column];
          pixels[y * width + column] = tile[(y % TILE) * TILE + (column % TILE)];
        }
        before = after;
      }
    }
  }

  /** @param {number} width @param {number} height */
  #blank(width, height) {
    if (this.#image.width !== width || this.#image.height !== height) {
      Object.assign(this.element, { width, height });
      this.#image = new ImageData(width, height);
      this.#pixels = new Uint32Array(this.#image.data.buffer);
    }
    this.#pixels.fill(0);
  }
}

/** @param {string} colour */
function pixelOf(colour) {
  const { r, g, b } = d3.rgb(colour);
  return new Uint32Array(Uint8Array.of(r, g, b, 255).buffer)[0];
}
