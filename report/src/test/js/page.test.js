// Opens the pages that HtmlReportIT wrote into the folder given as the argument.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { exercise, launch, shownSpan, visit } from "./browser.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

const browser = await launch();
after(() => browser.close());

/** @param {string} name @param {BrowserContextOptions} options @param {(page: Page) => Promise<void>} use */
const open = (name, options, use) =>
  visit(browser, join(process.argv[2], `${name}.html`), options, use);

test("hostile names are text, and findings can be picked by keyboard", () =>
  open("hostile", {}, async (page) => {
    await shownSpan(page);
    for (const part of ["header", ".alert", "nav", ".answer h2", ".facts", ".names", ".chips"]) {
      assert.match(await page.locator(part).first().innerText(), /<\/script><img/, part);
    }
    assert.equal(await page.locator("img").count(), 0);
    await page.locator("nav a").nth(1).press("Enter");
    await page.locator(".answer h2", { hasText: "Journal.append" }).waitFor();
    assert.equal(await page.getByText("After the fix").isVisible(), false);
  }));

test("a finding shows its source, and what lies under the pointer", () =>
  open("typical", {}, async (page) => {
    assert.match(await page.locator(".source .takes").innerText(), /synchronized void get/);
    assert.match(await page.locator(".source").innerText(), /\/\/ <\/script>/);
    await page.getByRole("button", { name: "Typical wait" }).click();
    await shownSpan(page);
    const { x, y, width } =
      (await page.locator(".lanes canvas").first().boundingBox()) ?? assert.fail();
    const said = new Set();
    for (let step = 1; step < 20; step++) {
      await page.mouse.move(x + (step * width) / 41, y + 12);
      said.add((await page.locator(".status").innerText()).replace(/[\d.]+ µs/, "T"));
    }
    assert(said.has("worker-1 held the lock for T in Cache.get (Cache.java:5)"), [...said].join());
  }));

test("an empty report says why", () =>
  open("empty", {}, async (page) => {
    assert.match(await page.locator("main").innerText(), /No lock to fix\s+Only one thread ran/);
  }));

for (const name of ["million", "dense"]) {
  test(`${name}: a frame's work is bounded by its pixels, not by a million sections`, () =>
    open(name, {}, async (page) => {
      await shownSpan(page);
      const { mostSearches } = await exercise(page);
      assert(mostSearches > 500 && mostSearches < 100_000, `${mostSearches} searches`);
      assert((await page.locator("*").count()) < 2000);
      if (name === "million")
        assert.match(await page.locator(".pager").innerText(), /Threads 157–168 of 1,000/);
    }));
}

for (const [colorScheme, width] of /** @type {const} */ ([
  ["light", 1280],
  ["dark", 375],
])) {
  test(`${colorScheme} at ${width} px is accessible and does not scroll sideways`, () =>
    open("corpus", { colorScheme, viewport: { width, height: 800 } }, async (page) => {
      await shownSpan(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await page.evaluate(axe.source);
      /** @type {axe.AxeResults} */
      const { violations } = await page.evaluate("axe.run()");
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].target}`),
        [],
      );
    }));
}

test("a recording of a real library opens on its finding, and its timeline zooms", () =>
  open("corpus", {}, async (page) => {
    await page.locator("nav a").first().click();
    assert.match(await page.locator(".answer h2").innerText(), /Gson.getAdapter/);
    await shownSpan(page);
    assert.equal(await page.locator(".lanes canvas:visible").count(), 2);
    await page.getByRole("button", { name: "Whole run" }).click();
    const whole = await shownSpan(page);
    await page.getByRole("button", { name: "Zoom in" }).click();
    assert(Math.abs((await shownSpan(page)).length - whole.length / 2) <= 2);

    const surface = page.locator(".surface");
    await surface.hover();
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -100);
    await page.keyboard.up("Control");
    const zoomed = await shownSpan(page);
    assert(zoomed.length < whole.length / 3);
    await surface.press("ArrowRight");
    assert((await shownSpan(page)).from > zoomed.from);
    await page.getByRole("button", { name: "Typical wait" }).click();
    assert((await shownSpan(page)).length < zoomed.length);
    await surface.press("0");
    assert.deepEqual(await shownSpan(page), whole);
  }));
