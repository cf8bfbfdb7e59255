/** @import { View } from "#lane-canvas" */
/** @import { Finding, Timeline } from "./model.js" */
import { button, el, onWidth, panel } from "#dom";
import { count, instant } from "#format";
import { STYLES } from "#lane-canvas";
import { LanePanel } from "#lane-panel";
import { leadAt, replayedStretches } from "#replay-lead";
import { busiestStretch, busiestThreads, typicalWait } from "#timeline-focus";

const LEGEND = ["holding", "needless wait", "needed wait", "unknown wait", "other locks"];
const HINT = "Drag to pan. Ctrl + wheel, pinch or double-click to zoom. Keys: + − 0 and arrows.";
const MOST_ROWS = 12;
const NARROWEST_NANOS = 200;

/** The threads as recorded and after a fix, one above the other, under one zoom. */
export class TimelineView {
  #data;
  #recorded = new LanePanel();
  #fixed = new LanePanel();
  #panels = [this.#recorded, this.#fixed];
  #axis = d3.create("svg").attr("height", 22).attr("aria-hidden", "true");
  #ticks = this.#axis.append("g").attr("class", "axis");
  /** The zoom's surface lies over both canvases. */
  #surface = el(
    "div",
    { class: "surface", tabindex: 0, role: "application", "aria-label": `Timeline. ${HINT}` },
    this.#axis.node() ?? "",
  );
  #slider = el("input", { type: "range", min: 0, value: 0, "aria-label": "First thread shown" });
  #rows = el("span");
  #pager = el("label", "pager", this.#rows, this.#slider);
  #status = el("p", "note status", HINT);
  #caveats = el("p", "note");
  /** @type {d3.ZoomBehavior<HTMLDivElement, unknown>} */
  #zoom = d3.zoom();
  #whole = d3.scaleLinear([0, 1], [0, 0]);
  /** The span on show, in nanoseconds. */
  #span = [0, 1];
  /** @type {number[]} */
  #threads = [];
  #rank = 0;
  #pending = false;
  /** Whether sections were timed in only some stretches of the run. */
  #sampled;

  /** @param {Timeline} data */
  constructor(data) {
    this.#data = data;
    this.#sampled =
      d3.sum(data.timed, (each) => each.toNanos - each.fromNanos) < 0.9 * data.recorded.nanos;
    this.element = panel(
      "Timeline",
      "",
      el(
        "div",
        "toolbar",
        el(
          "ul",
          "legend",
          ...LEGEND.map((name, state) => el("li", {}, el("span", `fill ${STYLES[state]}`), name)),
        ),
        el(
          "div",
          "buttons",
          button("Whole run", () => this.#look(this.#whole.domain())),
          this.#sampled && button("Busiest stretch", () => this.#lookAt(busiestStretch)),
          button("Typical wait", () => this.#lookAt(typicalWait)),
          button("−", () => this.#scale(1 / 2), "Zoom out"),
          button("+", () => this.#scale(2), "Zoom in"),
        ),
      ),
      el("div", "stage", this.#recorded.element, this.#fixed.element, this.#surface),
      this.#pager,
      this.#status,
      this.#caveats,
    );
    this.element.classList.add("timeline");
    this.#listen();
  }

  /** @param {Finding} finding */
  async show(finding) {
    const { recorded, fixed, timed, truncated } = this.#data;
    const after = fixed[finding.rank];
    this.#rank = finding.rank;
    await Promise.all([
      this.#recorded.load("As recorded", recorded),
      this.#fixed.load("After the fix", after),
    ]);
    if (this.#rank !== finding.rank) return;
    this.#threads = busiestThreads(this.#recorded.lanes, finding.rank, MOST_ROWS);
    Object.assign(this.#slider, { max: Math.max(0, this.#threads.length - MOST_ROWS), value: 0 });
    this.#pager.hidden = this.#threads.length <= MOST_ROWS;
    this.#recorded.lanes.forEach((lane) => (lane.timed = timed));
    this.#fixed.lanes.forEach((lane, thread) => {
      lane.timed = this.#sampled ? replayedStretches(this.#recorded.lanes[thread], lane) : timed;
    });
    this.#caveats.textContent = [
      this.#sampled &&
        "Sections were timed only where a lane is wide, so only those stretches change.",
      after &&
        "The replay has a core for each thread; the predicted gain allows for the real ones.",
      !after && finding.remedy !== "none" && "Only the first findings are replayed with their fix.",
      truncated && "The timeline stops early, to keep this file small.",
    ]
      .filter(Boolean)
      .join(" ");
    this.#whole.domain([0, Math.max(1, recorded.nanos, after?.nanos ?? 0)]);
    this.#lookAt(this.#sampled ? busiestStretch : () => undefined);
  }

  #listen() {
    const surface = this.#surface;
    this.#zoom
      // A plain wheel scrolls the page.
      .filter((event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button))
      .wheelDelta((event) =>
        Math.max(-1, Math.min(1, -event.deltaY * (event.deltaMode ? 0.2 : 0.01))),
      )
      .on("zoom", (/** @type {d3.D3ZoomEvent<Element, unknown>} */ { transform }) => {
        this.#span = transform.rescaleX(this.#whole).domain();
        this.#redraw();
      });
    d3.select(surface).call(this.#zoom);
    onWidth(surface, (width) => {
      this.#whole.range([0, width]);
      this.#axis.attr("width", width);
      this.#look(this.#span);
    });
    this.#slider.addEventListener("input", () => this.#redraw());
    surface.addEventListener("keydown", (event) => this.#press(event));
    surface.addEventListener("pointermove", (event) => this.#point(event));
    surface.addEventListener("pointerleave", () => (this.#status.textContent = HINT));
    const restyle = () => {
      this.#panels.forEach((each) => each.canvas.restyle());
      this.#redraw();
    };
    addEventListener("themechange", restyle);
    restyle();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [from, to] = this.#span;
    /** @param {number} part */
    const pan = (part) => this.#look([from, to].map((edge) => edge + part * (to - from)));
    /** @param {number} rows */
    const scroll = (rows) => {
      this.#slider.valueAsNumber += rows;
      this.#redraw();
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      "+": () => this.#scale(2),
      "=": () => this.#scale(2),
      "-": () => this.#scale(1 / 2),
      0: () => this.#look(this.#whole.domain()),
      ArrowLeft: () => pan(-0.2),
      ArrowRight: () => pan(0.2),
      ArrowUp: () => scroll(-1),
      ArrowDown: () => scroll(1),
      PageUp: () => scroll(-MOST_ROWS),
      PageDown: () => scroll(MOST_ROWS),
    };
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }

  /** @param {PointerEvent} event */
  #point(event) {
    const found = this.#panels.map((each) => {
      const { left, top } = each.canvas.element.getBoundingClientRect();
      return each.describe(
        [event.clientX - left, event.clientY - top],
        this.#view(),
        this.#data.threads,
      );
    });
    this.#status.textContent = found.find(Boolean) ?? HINT;
  }

  /** @param {typeof busiestStretch} choose gives a span, or nothing for the whole run */
  #lookAt(choose) {
    const lanes = this.#view().threads.map((thread) => this.#recorded.lanes[thread]);
    this.#look(choose(lanes, this.#rank, this.#data.timed) ?? this.#whole.domain());
  }

  /** @param {number} by */
  #scale(by) {
    this.#zoom.scaleBy(d3.select(this.#surface), by);
  }

  /** Shows the span, or the nearest one that exists. @param {number[]} span */
  #look([from, to]) {
    const end = this.#whole.domain()[1];
    const length = Math.min(end, Math.max(NARROWEST_NANOS, to - from));
    const start = Math.max(0, Math.min(from, end - length));
    this.#span = [start, start + length];
    const width = this.#whole.range()[1];
    if (width > 0) {
      /** @type {[[number, number], [number, number]]} */
      const extent = [
        [0, 0],
        [width, 0],
      ];
      this.#zoom
        .extent(extent)
        .translateExtent(extent)
        .scaleExtent([1, Math.max(1, end / NARROWEST_NANOS)])
        .transform(
          d3.select(this.#surface),
          d3.zoomIdentity.scale(end / length).translate(-this.#whole(start), 0),
        );
    }
  }

  /** @returns {View} */
  #view() {
    const first = this.#slider.valueAsNumber;
    return {
      x: d3.scaleLinear(this.#span, this.#whole.range()),
      threads: this.#threads.slice(first, first + MOST_ROWS),
      rowHeight: this.#threads.length > 6 ? 19 : 27,
      rank: this.#rank,
    };
  }

  /** Draws once a frame, however many events ask. */
  #redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      if (this.#whole.range()[1] > 0 && this.#threads.length > 0) this.#draw();
    });
  }

  #draw() {
    const view = this.#view();
    const { threads } = this.#data;
    this.#recorded.draw(view, threads);
    // The replay runs ahead, so the same moment would show other work, or none.
    this.#fixed.lead = leadAt(this.#recorded.lanes, this.#fixed.lanes, view.threads, this.#span[0]);
    this.#fixed.draw(view, threads);
    const ticks = Math.max(2, view.x.range()[1] / 140);
    const step = d3.tickStep(this.#span[0], this.#span[1], ticks);
    this.#ticks.call(
      d3
        .axisBottom(view.x)
        .ticks(ticks)
        .tickSizeOuter(0)
        .tickFormat((tick) => instant(Number(tick), step)),
    );
    const first = this.#slider.valueAsNumber;
    this.#rows.textContent = `Threads ${count(first + 1)}–${count(first + view.threads.length)} of ${count(this.#threads.length)}, busiest first`;
    this.#surface.dataset.span = this.#span.map(Math.round).join(" ");
  }
}
