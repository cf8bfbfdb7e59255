import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

/** Starts the system's Chromium, or the one that $CHROMIUM names. Nothing is downloaded. */
export function launch() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    )
    .find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  assert(executablePath, "Chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens a report for `use`, and fails on any console message, dialog or request.
 * @param {Browser} browser @param {string} file @param {BrowserContextOptions} options
 * @param {(page: Page) => Promise<void>} use
 */
export async function visit(browser, file, options, use) {
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    offline: true,
    ...options,
  });
  /** @type {string[]} */
  const trouble = [];
  page.on("console", (message) => trouble.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => trouble.push(`error: ${error.stack}`));
  page.on("dialog", (dialog) => (trouble.push("dialog"), dialog.dismiss()));
  page.on("request", (request) => {
    if (request.url() !== url && !request.url().startsWith("data:")) trouble.push(request.url());
  });
  try {
    await page.goto(url);
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(trouble, []);
  }
}

/** The span that the timeline shows, in nanoseconds, once it is drawn. @param {Page} page */
export async function shownSpan(page) {
  const surface = page.locator(".surface[data-span]");
  await surface.waitFor();
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
  const [from, to] = ((await surface.getAttribute("data-span")) ?? "").split(" ").map(Number);
  return { from, length: to - from };
}

/**
 * Zooms, pans and scrolls the timeline with one key for each frame.
 * @param {Page} page
 * @returns the milliseconds between frames, and the most searches for a time made in one
 */
export function exercise(page) {
  const keys = [
    ...Array(12).fill(["+", "ArrowRight", "PageDown"]),
    ...Array(12).fill(["-", "ArrowLeft", "ArrowDown"]),
  ].flat();
  return page.locator(".surface").evaluate(async (surface, keys) => {
    surface.scrollIntoView();
    const { prototype } = (await import("#lanes")).Coverage;
    const { before } = prototype;
    let searches = 0;
    let mostSearches = 0;
    prototype.before = function (time) {
      searches++;
      return before.call(this, time);
    };
    const frames = [];
    for (const key of keys) {
      const start = performance.now();
      searches = 0;
      surface.dispatchEvent(new KeyboardEvent("keydown", { key }));
      await new Promise(requestAnimationFrame);
      frames.push(performance.now() - start);
      mostSearches = Math.max(mostSearches, searches);
    }
    return { frames, mostSearches };
  }, keys);
}
