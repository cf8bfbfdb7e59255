// Prints how long reports take to open, and their timelines to draw a frame.
// Usage: node src/test/js/frame-times.js REPORT.html...
import { statSync } from "node:fs";
import { exercise, launch, shownSpan, visit } from "./browser.js";

const browser = await launch();
for (const file of process.argv.slice(2)) {
  const start = performance.now();
  await visit(browser, file, {}, async (page) => {
    await shownSpan(page);
    const opened = (performance.now() - start) / 1000;
    const frames = (await exercise(page)).frames.sort((a, b) => a - b);
    /** @param {number} share */
    const quantile = (share) => frames[Math.floor(share * (frames.length - 1))].toFixed(1);
    console.log(
      `${file}: ${(statSync(file).size / 1e6).toFixed(1)} MB, opens in ${opened.toFixed(1)} s; ` +
        `frames in ms: median ${quantile(0.5)}, 95th percentile ${quantile(0.95)}, longest ${quantile(1)}`,
    );
  });
}
await browser.close();
