/** @import { Excerpt, Finding, FindingWords, Page, Site } from "./model.js" */
import { coreChart, histogram } from "#charts";
import { breakable, el, meter, panel, table } from "#dom";
import {
  count,
  estimate,
  factor,
  percent,
  place,
  range,
  shortName,
  throughput,
  time,
} from "#format";
import { pairTable } from "#run-view";

/** The facts that the card shows in a form of its own. */
const ON_CARD = ["fix", "caution", "gain", "waiting"];

/**
 * All about one finding, the answer first.
 * @param {Page} page
 * @param {Finding} finding
 * @param {HTMLElement} [timeline]
 */
export function findingView(page, finding, timeline) {
  const words = page.words.findings[finding.rank - 1];
  const { run } = page.report;
  return [
    answer(finding, words, run.attached),
    ...(words.excerpts.length > 0 ? [source(words), timeline] : [timeline, source(words)]),
    blame(finding),
    el(
      "div",
      "grid",
      histogram("Waits", finding.waits),
      histogram("Holds", finding.holds),
      panel(
        "Pairs by kind",
        "Two threads that held the lock one after the other.",
        pairTable(finding.pairs, page.words),
      ),
      finding.remedy !== "none" && finding.gainByCores.length > 1 && coreChart(finding, run),
    ),
    fields(finding),
    finding.writers.length > 0 && writers(finding),
    finding.runs.length > 1 && runs(finding),
  ].filter((part) => part instanceof Node);
}

/** @param {Finding} finding @param {FindingWords} words @param {boolean} attached */
function answer(finding, words, attached) {
  const facts = words.facts.filter(({ topic }) => !ON_CARD.includes(topic));
  /** @param {string} wanted */
  const about = (wanted) => words.facts.filter(({ topic }) => topic === wanted);
  const cautions = about("caution").map(({ text }) => el("li", {}, text));
  return el(
    "section",
    "panel answer",
    el(
      "div",
      "title",
      el("h2", {}, ...breakable(words.method), " ", el("small", {}, words.place)),
      el("span", `badge ${words.verdict}`, words.verdictLabel),
    ),
    el(
      "p",
      `fix ${finding.remedy}`,
      el(
        "b",
        {},
        finding.remedy === "none" ? "no remedy" : words.remedies,
        words.unconfirmed && ", unconfirmed",
      ),
      ...about("fix").map(({ text }) => text),
    ),
    figures(finding, attached),
    cautions.length > 0 &&
      el("div", "caution", el("b", {}, "Check before you edit"), el("ul", {}, ...cautions)),
    el(
      "dl",
      "facts",
      ...facts.flatMap(({ topic, label, text }, i) => [
        topic !== facts[i - 1]?.topic && el("dt", {}, label),
        el("dd", {}, text),
      ]),
    ),
  );
}

/** @param {Finding} finding @param {boolean} attached */
function figures(finding, attached) {
  /** @param {string} label @param {string} value @param {string} note */
  const figure = (label, value, note, tone = "") =>
    el("div", tone, el("small", {}, label), el("strong", {}, value), el("small", {}, note));
  /** @param {string} label @param {import("./model.js").Prediction} gain */
  const gain = (label, gain) =>
    figure(
      label,
      (finding.upperBound ? "≤" : "") + factor(gain.speedup),
      range(gain) && `range ${range(gain)}`,
      "good",
    );
  const fixable = finding.remedy !== "none";
  return el(
    "div",
    "figures",
    fixable && !attached && gain("Whole run", finding),
    fixable && gain("Throughput", throughput(finding)),
    attached
      ? figure("With no lock at all", factor(finding.throughputCeiling), "in throughput")
      : figure(
          "With no lock at all",
          factor(finding.ceiling),
          `${factor(finding.throughputCeiling)} in throughput`,
        ),
    figure("Waiting", time(finding.waitNanos), `${percent(finding.waitShare)} of thread time`),
    figure(
      "99th percentile wait",
      time(finding.waits.p99Nanos),
      `longest ${time(finding.waits.maxNanos)}`,
    ),
  );
}

/** @param {FindingWords} words */
function source({ excerpts, place }) {
  const missing = place
    ? `${place} was not found. Name its folder or sources jar with --sources.`
    : "The program has no line information.";
  return panel("Source", excerpts.length > 0 ? "" : missing, ...excerpts.map(excerpt));
}

/** @param {Excerpt} excerpt */
function excerpt({ path, firstLine, line, endLine, lines }) {
  const rows = lines.map((text, i) => {
    const number = firstLine + i;
    const role =
      number === line ? "locked takes" : number > line && number <= endLine ? "locked" : "";
    return el("span", { class: role, "data-line": number }, text, "\n");
  });
  return el(
    "figure",
    "source",
    el("figcaption", {}, `${path}:${line}`),
    el("pre", { tabindex: 0 }, el("code", {}, ...rows)),
  );
}

/** @param {Finding} finding */
function blame(finding) {
  const stacks = finding.blame.flatMap(({ holder, waiter }) => [holder, waiter]);
  const rows = finding.blame.map(({ holder, waiter, waiting }) => {
    const nanos = waiting.needlessNanos + waiting.neededNanos + waiting.unknownNanos;
    return [
      stack(holder, stacks),
      stack(waiter, stacks),
      el("span", {}, time(nanos), meter(nanos / finding.waitNanos)),
      percent(waiting.needlessNanos / (nanos || 1)),
    ];
  });
  return (
    rows.length > 0 &&
    panel("Who holds, who waits", "", table(["Holder", "Waiter", ">Waiting", ">Needless"], rows, 5))
  );
}

/** Folded to its top, and the caller that tells it from the others. @param {Site[]} frames @param {Site[][]} all */
function stack(frames, all) {
  /** @param {Site} frame */
  const name = (frame) => el("code", { title: frame.method }, place(frame));
  if (frames.length < 2) return frames.length === 0 ? "unknown" : name(frames[0]);
  const partings = all.map((other) =>
    frames.findIndex((frame, i) => !other[i] || place(frame) !== place(other[i])),
  );
  const caller = frames[Math.max(1, ...partings)];
  return el(
    "details",
    "stack",
    el("summary", {}, name(frames[0]), el("small", {}, `from ${place(caller)}`)),
    el("ol", {}, ...frames.slice(1).map((frame) => el("li", {}, name(frame)))),
  );
}

/** @param {Finding} finding */
function fields(finding) {
  /** @param {string} name */
  const chip = (name) =>
    finding.conflicts.includes(name)
      ? el("code", { class: "chip conflict", title: name }, `✕ ${shortName(name)}`)
      : el("code", { class: "chip", title: name }, shortName(name));
  /** @param {string[]} names @param {number} seen */
  const chips = (names, seen) =>
    names.length > 0
      ? el("span", "chips", ...names.map(chip))
      : el("span", "note", seen > 0 ? "nothing" : "not seen");
  const rows = finding.siteDetails.map((each) => [
    el(
      "span",
      "lines",
      el("code", { title: each.site.method }, place(each.site)),
      el("small", {}, `${count(each.seenSections)} of ${count(each.sections)} sections seen`),
    ),
    chips(each.reads, each.seenSections),
    chips(each.writes, each.seenSections),
  ]);
  const note = finding.conflicts.length > 0 ? "✕ marks a field that truly conflicts." : "";
  return panel("What each site reads and writes", note, table(["Site", "Reads", "Writes"], rows));
}

/** @param {Finding} finding */
function writers(finding) {
  const rows = finding.writers.map(({ site, field, sections }) => [
    el("code", { title: site.method }, place(site)),
    el("code", { title: field }, shortName(field)),
    count(sections),
  ]);
  return panel(
    "Every writer seen",
    "A fix has to stay right for each of these, however rare.",
    table(["Writer", "Field", ">Sections"], rows),
  );
}

/** @param {Finding} finding */
function runs(finding) {
  const rows = finding.runs.map((run) => [
    run.label,
    time(run.waitNanos),
    estimate(run),
    estimate(throughput(run)),
  ]);
  return panel(
    "This lock in each run",
    "",
    table(["Run", ">Waiting", ">Whole run", ">Throughput"], rows),
  );
}
