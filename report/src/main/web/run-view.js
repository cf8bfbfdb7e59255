/** @import { Page, Pairs, Report, Words } from "./model.js" */
import { el, meter, panel, table } from "#dom";
import { count, estimate, percent, place, time } from "#format";

/** @type {Record<string, string>} */
const FILL_OF_KIND = { "true-conflict": "needed", unknown: "unknown" };

/**
 * What holds for the whole run, whichever finding is shown.
 * @param {Page} page
 */
export function runView({ report, words }) {
  return el(
    "section",
    "whole-run",
    el("h2", "eyebrow", "The whole run"),
    el(
      "div",
      "grid",
      threadTime(report, words),
      panel("Pairs of all locks", "", pairTable(report.pairs, words)),
    ),
    report.otherWaits.length > 0 && otherWaits(report),
    report.groups.length > 0 && groups(report),
    report.runs.length > 1 && runs(report),
  );
}

/** @param {Pairs} pairs @param {Words} words */
export function pairTable(pairs, words) {
  const total = d3.sum(Object.values(pairs)) || 1;
  const rows = Object.entries(pairs).map(([kind, number]) => [
    el("abbr", { title: words.kinds[kind] }, kind),
    meter(number / total, FILL_OF_KIND[kind] ?? "needless"),
    count(number),
  ]);
  return bars(table(["Kind", "Share", ">Pairs"], rows));
}

/** @param {Report} report @param {Words} words */
function threadTime(report, words) {
  const rows = report.time.parts
    .map(({ nanos, share }, i) => [words.activities[i], meter(share), percent(share), time(nanos)])
    .filter((_, i) => report.time.parts[i].nanos > 0);
  return panel(
    "Where the threads' time went",
    "",
    bars(table(["Activity", "Share", ">%", ">Time"], rows)),
  );
}

/** @param {HTMLElement} element */
function bars(element) {
  element.classList.add("bars");
  return element;
}

/** @param {Report} report */
function otherWaits(report) {
  const rows = report.otherWaits.map((wait) => [
    el("code", {}, place(wait.site)),
    wait.what,
    count(wait.threads),
    time(wait.waitNanos),
    percent(wait.share),
    time(wait.p99Nanos),
  ]);
  const header = [
    "Site",
    "Waiting for",
    ">Threads",
    ">Time",
    ">Of thread time",
    ">99th percentile",
  ];
  return panel("Waits that are not for a lock", "", table(header, rows));
}

/** @param {Report} report */
function groups({ groups, replay }) {
  const rows = groups.map((group) => [
    el("span", "lines", ...group.sites.map((site) => el("code", {}, place(site)))),
    count(group.pairs),
    time(group.gainNanos),
    el("span", {}, percent(group.share), meter(group.share, "needless")),
  ]);
  const note =
    `Unnecessary pairs whose code overlaps form a group. Replayed with a core for each thread, the run takes ` +
    `${time(replay.originalNanos)}, and ${time(replay.ulcpFreeNanos)} without these pairs: ` +
    `${time(replay.degradationNanos)} of degradation, and ${time(replay.wastedNanos)} wasted off the critical path.`;
  return panel("Groups", note, table(["Sites", ">Pairs", ">Gain", ">Share"], rows));
}

/** @param {Report} report */
function runs(report) {
  const rows = report.runs.map((each) => [
    each.label,
    time(each.run.wallNanos),
    count(each.run.threads),
    count(d3.sum(Object.entries(each.pairs), ([kind, pairs]) => (FILL_OF_KIND[kind] ? 0 : pairs))),
    percent(each.degradationShare),
    percent(each.wastedPerThreadShare),
    estimate(each.prediction),
  ]);
  const header = [
    "Run",
    ">Length",
    ">Threads",
    ">Unnecessary pairs",
    ">Degradation",
    ">Waste a thread",
    ">All fixes",
  ];
  return panel("Runs", "", table(header, rows, 20));
}
