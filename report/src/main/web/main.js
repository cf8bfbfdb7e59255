/** @import { Page } from "./model.js" */
import { button, el } from "#dom";
import { findingList } from "#finding-list";
import { findingView } from "#finding-view";
import { runView } from "#run-view";
import { TimelineView } from "#timeline-view";

/** @type {Page} */
const page = JSON.parse(document.getElementById("data")?.textContent ?? "");
const { report, words } = page;

function header() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;
  /** @param {boolean} on */
  const setDark = (on) => {
    root.dataset.theme = on ? "dark" : "light";
    dispatchEvent(new Event("themechange"));
  };
  setDark(dark.matches);
  dark.addEventListener("change", () => setDark(dark.matches));
  return el(
    "header",
    {},
    el("h1", {}, "PerfPlay"),
    el(
      "p",
      "run",
      el("span", {}, words.summary),
      report.run.command && el("code", { title: report.run.command }, report.run.command),
    ),
    button("◐", () => setDark(root.dataset.theme !== "dark"), "Switch between light and dark"),
  );
}

/** @param {string} tone @param {string} title @param {string[]} lines */
function banner(tone, title, lines) {
  return el(
    "section",
    `banner ${tone}`,
    el("h2", {}, title),
    ...lines.map((line) => el("p", {}, line)),
  );
}

function findings() {
  const timeline = page.timeline && new TimelineView(page.timeline);
  const detail = el("article", "detail");
  const list = findingList(page);
  const show = () => {
    const asked = Number(/^#finding-(\d+)$/.exec(location.hash)?.[1]);
    const finding = report.findings[asked - 1] ?? report.findings[0];
    list.select(finding.rank);
    detail.replaceChildren(...findingView(page, finding, timeline?.element));
    void timeline?.show(finding);
  };
  addEventListener("hashchange", show);
  show();
  return el("div", "findings", list.element, detail);
}

document.body.append(
  header(),
  el(
    "main",
    {},
    ...words.alerts.map((alert) => banner("alert", alert.title, alert.lines)),
    words.nothingToFix && banner("calm", "No lock to fix", [words.nothingToFix]),
    words.warnings.length > 0 && banner("warning", "Warning", words.warnings),
    report.findings.length > 0 && findings(),
    runView(page),
  ),
);
if (words.findings.length > 0) document.title = `${words.findings[0].method} · PerfPlay report`;
