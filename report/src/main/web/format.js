/** @import { Site, Prediction, Gains } from "./model.js" */

const UNITS = ["ns", "µs", "ms", "s"];

/** Three significant digits and a unit. @param {number} nanos */
export function time(nanos) {
  let unit = 0;
  while (Math.abs(nanos) >= 999.5 * 1000 ** unit && unit < UNITS.length - 1) unit++;
  const value = nanos / 1000 ** unit;
  return `${unit === 0 ? Math.round(value) : value.toFixed(Math.abs(value) >= 99.95 ? 0 : Math.abs(value) >= 9.995 ? 1 : 2)} ${UNITS[unit]}`;
}

/** A point in time, to the digit that tells it from one `step` later. @param {number} nanos @param {number} step */
export function instant(nanos, step) {
  const unit = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.max(nanos, step)) / 3)));
  const digits = Math.max(0, Math.ceil(unit * 3 - Math.log10(step) - 1e-9));
  return nanos === 0 ? "0" : `${(nanos / 1000 ** unit).toFixed(digits)} ${UNITS[unit]}`;
}

/** @param {number} value */
export const count = (value) => value.toLocaleString("en-US");

/** @param {number} ratio */
export const factor = (ratio) => `${ratio.toFixed(2)}×`;

/** Empty where the range has no width. @param {Prediction} gain */
export const range = ({ low, high }) =>
  factor(low) === factor(high) ? "" : `${low.toFixed(2)}–${high.toFixed(2)}`;

/** @param {Prediction} gain */
export const estimate = (gain) => factor(gain.speedup) + (range(gain) && ` (${range(gain)})`);

/** @param {Gains} gains @returns {Prediction} */
export const throughput = (gains) => ({
  speedup: gains.throughput,
  low: gains.throughputLow,
  high: gains.throughputHigh,
});

/** It never rounds to none or to all. @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return share >= 0.995 && share < 1 ? ">99%" : `${Math.round(share * 100)}%`;
}

/** Without its package. @param {string} name */
export const shortName = (name) => name.replace(/^([a-z][a-z0-9_]*\.)+(?=[A-Z])/, "");

/** `Cache.get (Cache.java:10)`. @param {Site} site @returns {string} */
export function place({ method, file, line, via, viaFile = "", viaLine = 0 }) {
  const name = shortName(method).replace("#", ".");
  if (via) return `${name} via ${place({ method: via, file: viaFile, line: viaLine })}`;
  return file ? `${name} (${file}${line ? `:${line}` : ""})` : name;
}
