/** @import { Finding, Page } from "./model.js" */
import { breakable, el } from "#dom";
import { factor, range, throughput, time } from "#format";

/**
 * The findings in order, each with its remedy, gain and range.
 * @param {Page} page
 */
export function findingList(page) {
  const { findings } = page.report;
  const links = findings.map((finding) => link(page, finding));
  /** @param {Finding} finding */
  const folded = (finding) => finding.minor && finding.rank > 1;
  /** @param {Finding[]} some */
  const list = (some) => el("ol", {}, ...some.map(({ rank }) => el("li", {}, links[rank - 1])));
  const minor = findings.filter(folded);
  const rest = el(
    "details",
    {},
    el("summary", {}, `${minor.length} more with negligible waiting`),
    list(minor),
  );
  const element = el(
    "nav",
    { "aria-label": "Findings" },
    el("h2", "eyebrow", "Findings"),
    list(findings.filter((finding) => !folded(finding))),
    minor.length > 0 && rest,
    page.words.together && el("p", "note", `Together: ${page.words.together}`),
  );
  /** @param {number} rank */
  const select = (rank) => {
    links.forEach((each, i) => each.setAttribute("aria-current", String(i + 1 === rank)));
    rest.open ||= folded(findings[rank - 1]);
  };
  return { element, select };
}

/** @param {Page} page @param {Finding} finding */
function link(page, finding) {
  const words = page.words.findings[finding.rank - 1];
  const gain = page.report.run.attached ? throughput(finding) : finding;
  const fixable = finding.remedy !== "none";
  return el(
    "a",
    { href: `#finding-${finding.rank}` },
    el("span", "rank", String(finding.rank)),
    el("strong", "name", ...breakable(words.method)),
    el(
      "span",
      "what",
      el("small", {}, words.place),
      el(
        "small",
        {},
        `${fixable ? words.remedies : "no remedy"} · ${time(finding.waitNanos)} waited`,
      ),
    ),
    fixable &&
      el(
        "span",
        "gain",
        el("strong", {}, (finding.upperBound ? "≤" : "") + factor(gain.speedup)),
        el("small", {}, range(gain)),
      ),
  );
}
