// The datasheet's pages or lines, and the marks on them.

import { isOpen, stateOf } from "./answers.js";
import { select, show } from "./moving.js";
import { $, data, make, place, view, word } from "./page.js";
import { marks, reasonText, title } from "./rows.js";

const spotName = (spot) => `${spot.page} ${spot.line} ${spot.box}`;
const canvases = new Map();

/** The pages or lines, made once for each datasheet; or else the cells of this part's rows. */
function drawDatasheet(sheet) {
  const line = (number, text) => make("div", {}, make("small", {}, `${number}`), text);
  const holders = new Map();
  const elements = [];
  for (const { number, width, height, image } of sheet.pages) {
    const page = make("div", { className: "page" }, make("img", { src: image, alt: word("page", number) }));
    page.style.aspectRatio = width / height;
    holders.set(number, { page, width, height });
    elements.push(make("p", { className: "number" }, word("page", number)), page);
  }
  for (const [number, text] of sheet.lines) holders.set(number, line(number, text));
  if (!holders.size) {
    for (const one of view.part.items.filter((each) => each.spots.length)) {
      const cells = [one.name, one.symbol, ...one.cells].filter(Boolean).join(one.kind === "left" ? "\n" : " │ ");
      holders.set(one, line(place(one.spots[0]), cells || one.reasons.map(reasonText).join()));
    }
    elements.push(make("p", { className: "notice" }, word(sheet.found ? "not_shown" : "not_found", sheet.file)));
  }
  if (!sheet.pages.length) elements.push(make("div", { className: "text" }, ...holders.values()));
  $("#datasheet").replaceChildren(...elements);
  return holders;
}

export function drawMarks() {
  const sheet = data.datasheets[view.part.datasheet];
  const name = `${view.language} ${view.part.datasheet} ${sheet.pages.length + sheet.lines.length || view.part.name}`;
  if (!canvases.has(name)) {
    canvases.clear();
    canvases.set(name, drawDatasheet(sheet));
  }
  const holders = canvases.get(name);
  for (const old of document.querySelectorAll(".page .mark")) old.remove();
  for (const old of document.querySelectorAll(".text .mark")) old.className = "";

  function mark(one, spot, className, onclick, tip) {
    const holder = holders.get(one) ?? holders.get(sheet.pages.length ? spot.page : spot.line);
    if (!holder) return [];
    const element = holder.page ? holder.page.appendChild(make("div")) : holder;
    if (holder.page && spot.box) {
      const [left, top, right, bottom] = spot.box;
      const sides = [top / holder.height, 1 - right / holder.width, 1 - bottom / holder.height, left / holder.width];
      element.style.inset = sides.map((side) => `calc(${100 * side}% - ${one?.kind === "left" ? 4 : 1}px)`).join(" ");
      element.style.zIndex = Math.round(1e6 / (1 + (right - left) * (bottom - top))); // Small boxes stay clickable.
    }
    const whole = holder.page && !spot.box ? "whole" : "";
    return [Object.assign(element, { className: `mark ${className} ${whole}`, onclick, title: tip })];
  }

  const own = new Map();
  for (const one of view.part.items) {
    for (const spot of one.spots)
      own.set(spotName(spot), { spot, all: [...(own.get(spotName(spot))?.all ?? []), one] });
  }
  for (const spot of sheet.spots.filter((each) => !own.has(spotName(each)) && (each.box || each.line))) {
    const owner = data.parts.find((other) => other.name === spot.owner);
    mark(null, spot, "foreign", () => owner && show(owner, owner.shares.get(spot.share)), spot.owner);
  }
  for (const { spot, all } of own.values()) {
    const main = all.find((one) => isOpen(one)) ?? all[0];
    const cycle = () => select(all.includes(view.item) ? all[(all.indexOf(view.item) + 1) % all.length] : main);
    const shared = holders.has(main) ? null : mark(main, spot, stateOf(main), cycle, title(main));
    for (const one of all) marks.get(one).push(...(shared ?? mark(one, spot, stateOf(one), () => select(one), "")));
  }
}
