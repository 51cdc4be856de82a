// What every other file needs: the sheet's data, what is on view, words, and making elements.
// Datasheet text reaches the page only as text nodes.

export const $ = (selector) => document.querySelector(selector);
export const data = JSON.parse($("#data").textContent);
export const form = $("#form");
export const field = (name) => form.elements.namedItem(name);
export const BOUNDS = ["min", "typ", "max"];

for (const part of data.parts) {
  part.items = part.items.map((n) => data.items[n]);
  part.shares = new Map(part.items.map((item) => [item.share, item]));
}

export const view = { part: data.parts[0], item: null, language: data.language, zoom: 1 };

export function word(name, ...values) {
  return data.words[name][view.language === "zh" ? 1 : 0].replace(/\{(\d)\}/g, (_, n) => values[n]);
}

export function say(name, ...values) {
  $("#message").textContent = name ? word(name, ...values) : "";
}

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export const place = ({ page, line }) => (page ? word("page", page) : line ? word("line", line) : "");
