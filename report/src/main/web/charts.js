/** @import { Finding, Histogram, Run } from "./model.js" */
import { el, onWidth, panel } from "#dom";
import { count, estimate, factor, instant, throughput, time } from "#format";

const HEIGHT = 170;
const MARGIN = { top: 16, right: 20, bottom: 24, left: 46 };
const Y_RANGE = [HEIGHT - MARGIN.bottom, MARGIN.top];

/** @typedef {d3.Selection<SVGSVGElement, unknown, null, undefined>} Svg */

/**
 * A chart that is drawn again whenever its width changes.
 * @param {string} description for a screen reader
 * @param {(svg: Svg, xRange: number[]) => void} draw
 */
function chart(description, draw) {
  const element = el("div", { class: "chart", role: "img", "aria-label": description });
  onWidth(element, (width) => {
    element.replaceChildren();
    const svg = d3.select(element).append("svg").attr("width", width).attr("height", HEIGHT);
    draw(svg, [MARGIN.left, width - MARGIN.right]);
  });
  return element;
}

/** @param {Svg} svg @param {d3.Axis<d3.NumberValue>} x @param {d3.Axis<d3.NumberValue>} y @param {number[]} xRange */
function axes(svg, x, y, [left, right]) {
  svg
    .append("g")
    .attr("class", "axis lines")
    .attr("transform", `translate(${left},0)`)
    .call(y.tickSize(left - right).tickPadding(6));
  svg
    .append("g")
    .attr("class", "axis")
    .attr("transform", `translate(0,${Y_RANGE[0]})`)
    .call(x.tickSizeOuter(0));
}

/** @param {string} title @param {Histogram} durations */
export function histogram(title, { count: total, p50Nanos, p99Nanos, maxNanos, buckets }) {
  if (buckets.length === 0) return panel(title, "None was timed.");
  const note = `Median ${time(p50Nanos)}, 99th percentile ${time(p99Nanos)}, longest ${time(maxNanos)}.`;
  const draw = chart(`${title}: ${count(total)}. ${note}`, (svg, xRange) => {
    const x = d3
      .scaleLog(
        [Math.max(1, buckets[0].fromNanos), Math.max(2, buckets[buckets.length - 1].toNanos)],
        xRange,
      )
      .nice()
      .clamp(true);
    const y = d3.scaleLinear([0, d3.max(buckets, (bucket) => bucket.count) ?? 1], Y_RANGE).nice(4);
    const [low, high] = x.domain().map(Math.log10);
    const decades = d3.range(Math.round(low), Math.round(high) + 1).map((power) => 10 ** power);
    const every = Math.ceil((decades.length * 52) / (xRange[1] - xRange[0]));
    axes(
      svg,
      d3
        .axisBottom(x)
        .tickValues(decades.filter((_, i) => i % every === 0))
        .tickFormat((tick) => instant(Number(tick), Number(tick))),
      d3.axisLeft(y).tickValues(y.ticks(4).filter(Number.isInteger)).tickFormat(d3.format("~s")),
      xRange,
    );
    // A rare long wait matters, so its bar keeps a visible height.
    /** @param {{count: number}} bucket */
    const top = (bucket) => Math.min(y(bucket.count), y(0) - 2);
    svg
      .append("g")
      .attr("class", "columns")
      .selectAll("rect")
      .data(buckets.filter((bucket) => bucket.count > 0))
      .join("rect")
      .attr("x", (bucket) => x(bucket.fromNanos))
      .attr("width", (bucket) => Math.max(1, x(bucket.toNanos) - x(bucket.fromNanos) - 1))
      .attr("y", top)
      .attr("height", (bucket) => y(0) - top(bucket))
      .append("title")
      .text(
        (bucket) =>
          `${count(bucket.count)} from ${time(bucket.fromNanos)} to ${time(bucket.toNanos)}`,
      );
  });
  return panel(title, note, draw);
}

/** The gain against the number of cores. @param {Finding} finding @param {Run} run */
export function coreChart(finding, run) {
  const points = finding.gainByCores.map((point) => ({
    ...point,
    ...(run.attached ? throughput(point) : {}),
  }));
  /** @typedef {(typeof points)[number]} Point */
  const measured = points.filter((point) => !point.extrapolated);
  const beyond = points.slice(Math.max(0, measured.length - 1));
  /** @param {Point} point */
  const describe = (point) =>
    `Cores: ${point.cores}, ${estimate(point)}${point.extrapolated ? ", extrapolated" : ""}`;
  const draw = chart(points.map(describe).join("; "), (svg, xRange) => {
    const x = d3.scaleLog(
      [points[0].cores, points[points.length - 1].cores],
      [xRange[0] + 18, xRange[1]],
    );
    const bounds = [1, 1.05, ...points.flatMap((point) => [point.low, point.high])];
    const y = d3.scaleLinear([Math.min(...bounds), Math.max(...bounds)], Y_RANGE).nice(4);
    axes(
      svg,
      d3
        .axisBottom(x)
        .tickValues(points.map((point) => point.cores))
        .tickFormat(String),
      d3
        .axisLeft(y)
        .ticks(4)
        .tickFormat((tick) => factor(Number(tick))),
      xRange,
    );
    /** @type {d3.Line<Point>} */
    const line = d3.line(
      (point) => x(point.cores),
      (point) => y(point.speedup),
    );
    /** @type {d3.Area<Point>} */
    const band = d3.area(
      (point) => x(point.cores),
      (point) => y(point.low),
      (point) => y(point.high),
    );
    svg.append("path").attr("class", "band").attr("d", band(points));
    svg.append("path").attr("class", "line").attr("d", line(measured));
    svg.append("path").attr("class", "line extrapolated").attr("d", line(beyond));
    svg
      .append("g")
      .selectAll("circle")
      .data(points)
      .join("circle")
      .attr("class", (point) => (point.extrapolated ? "dot extrapolated" : "dot"))
      .attr("cx", (point) => x(point.cores))
      .attr("cy", (point) => y(point.speedup))
      .attr("r", 4)
      .append("title")
      .text(describe);
  });
  const dashed =
    measured.length < points.length ? " Dashed: extrapolated beyond the cores of the run." : "";
  return panel(
    "Gain by number of cores",
    `With the same threads; the band is the range.${dashed}`,
    draw,
  );
}
