/** @import { View } from "#lane-canvas" */
/** @import { Lane } from "#lanes" */
/** @import { PackedLanes } from "./model.js" */
import { el } from "#dom";
import { time } from "#format";
import { LaneCanvas } from "#lane-canvas";
import { unpack } from "#lanes";

const DOING = [
  "held the lock for",
  "waited needlessly for",
  "had to wait for",
  "waited, for reasons unknown, for",
];

/** One version of the run: its title, the names of its threads, and their lanes. */
export class LanePanel {
  canvas = new LaneCanvas();
  /** @type {Lane[]} */
  lanes = [];
  /** @type {PackedLanes | undefined} */
  #packed;
  /** By how many nanoseconds its lanes are moved to the right. */
  lead = 0;
  #leadNote = el("small");
  #title = el("h4");
  #names = el("div", "names");
  element = el("div", "lanes", this.#title, this.#names, this.canvas.element);

  /** @param {string} title @param {PackedLanes | undefined} packed nothing hides the panel */
  async load(title, packed) {
    this.element.hidden = !packed;
    this.#title.replaceChildren(
      title,

      this.#leadNote,
    );
    if (packed !== this.#packed) {
      this.#packed = packed;
      this.lanes = [];
      const lanes = packed ? await unpack(packed) : [];
      if (packed === this.#packed) this.lanes = lanes;
    }
  }

  /** @param {View} view @param {string[]} names */
  draw(view, names) {
    if (this.lanes.length === 0) return;
    this.#names.style.lineHeight = `${view.rowHeight}px`;
    d3.select(this.#names)
      .selectAll("div")
      .data(view.threads)
      .join("div")
      // The style cuts a long name at its beginning. These marks keep its signs in order.
      .text((thread) => `\u200e${names[thread]}\u200e`)
      .attr("title", (thread) => names[thread]);
    this.#leadNote.textContent =
      this.lead > 0 ? ` moved by ${time(this.lead)}, to begin with the same section` : "";
    const x = view.x.copy().domain(view.x.domain().map((edge) => edge - this.lead));
    this.canvas.draw(this.lanes, { ...view, x });
  }

  /** What lies under a point of the canvas, in words. @param {number[]} point @param {View} view @param {string[]} names */
  describe([left, top], { x, threads, rowHeight, rank }, names) {
    const thread = threads[Math.floor(top / rowHeight)];
    const lane = this.lanes[thread];
    const span = lane ? lane.spanAt(x.invert(left) - this.lead, x.invert(1) - x.invert(0)) : -1;
    if (span < 0) return "";
    const tag = lane.tags[span];
    const other =
      tag >>> 2 === rank ? "" : `, on another lock${tag >>> 2 ? ` (finding ${tag >>> 2})` : ""}`;
    const length = time(lane.ends[span] - lane.starts[span]);
    return `${names[thread]} ${DOING[tag & 3]} ${length} in ${this.#packed?.sites[lane.sites[span]]}${other}`;
  }
}
