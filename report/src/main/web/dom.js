/** @typedef {Node | string | false | undefined} Child */

/**
 * An element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string | number>} attributes a string is the class
 * @param {...Child} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  const named = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(named)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/** A name that may wrap after its dots. @param {string} name */
export const breakable = (name) => name.split(/(?<=\.)/).flatMap((part) => [part, el("wbr")]);

/** @param {string} title @param {string} note @param {...Child} children */
export function panel(title, note, ...children) {
  return el("section", "panel", el("h3", {}, title), note && el("p", "note", note), ...children);
}

/** @param {string} label @param {() => void} action @param {string} [name] for a screen reader */
export function button(label, action, name = label) {
  const element = el("button", { type: "button", "aria-label": name, title: name }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * A table that shows its first rows, and the rest on request.
 * @param {string[]} header a name that begins with ">" is that of a column of figures
 * @param {Child[][]} rows
 */
export function table(header, rows, limit = 8) {
  const align = header.map((name) => (name.startsWith(">") ? "figure" : "text"));
  const names = header.map((name, i) => el("th", align[i], name.replace(/^>/, "")));
  /** @param {Child[]} cells */
  const row = (cells) => el("tr", {}, ...cells.map((cell, i) => el("td", align[i], cell)));
  const body = el("tbody", {}, ...rows.slice(0, limit).map(row));
  const more = button(`Show ${rows.length - limit} more`, () => {
    rows.slice(limit).forEach((cells) => body.append(row(cells)));
    more.remove();
  });
  return el(
    "div",
    { class: "scrolls", tabindex: 0 },
    el("table", {}, el("thead", {}, el("tr", {}, ...names)), body),
    rows.length > limit && more,
  );
}

/** @param {number} share from 0 to 1 @param {string} fill the class of its pattern */
export function meter(share, fill = "plain") {
  const bar = el("span", `fill ${fill}`);
  bar.style.width = `${Math.min(1, share) * 100}%`;
  return el("span", "meter", share > 0 && bar);
}

/**
 * Calls `draw` whenever the element's width changes, the first time included.
 * @param {HTMLElement} element
 * @param {(width: number) => void} draw
 */
export function onWidth(element, draw) {
  let drawn = 0;
  new ResizeObserver(() => {
    if (element.clientWidth > 0 && element.clientWidth !== drawn) {
      drawn = element.clientWidth;
      requestAnimationFrame(() => draw(drawn));
    }
  }).observe(element);
}
