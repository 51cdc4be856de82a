// Moving about: which part and item are on view.

import { answers, hasDraft, isAnswered, isOpen } from "./answers.js";
import { drawMarks } from "./datasheet.js";
import { drawForm, drawKeys } from "./form.js";
import { $, data, make, say, view, word } from "./page.js";
import { drawCounts, drawRows, marks, title } from "./rows.js";

export function drawPart() {
  marks.clear();
  $("#file").textContent = data.datasheets[view.part.datasheet].file;
  const leftOvers = view.part.items.filter((one) => one.kind === "left");
  const settled = leftOvers.length && leftOvers.every((one) => isAnswered(one));
  const warnings = view.part.notApplied.map((text) => make("p", { className: "notice" }, text));
  $("#state").replaceChildren(view.part.completeness[view.language], settled ? ` ${word("settled")}` : "", ...warnings);
  const scrolled = $("#rows").scrollTop;
  drawRows();
  $("#rows").scrollTop = scrolled;
  drawMarks();
  drawCounts();
  if (marks.has(view.item)) highlight();
}

function highlight() {
  for (const old of document.querySelectorAll(".selected")) {
    old.classList.remove("selected");
    old.ariaSelected = null;
  }
  const [row, ...onPage] = marks.get(view.item);
  for (const element of [row, ...onPage]) element.classList.add("selected");
  row.ariaSelected = true;
}

export function select(one) {
  view.item = one;
  drawForm();
  highlight();
  const [row, ...onPage] = marks.get(one);
  row.scrollIntoView({ block: "nearest" });
  (onPage[0] ?? (view.item.kind === "pins" ? $("#datasheet > *") : null))?.scrollIntoView({ block: "nearest" });
  $("#rows").setAttribute("aria-activedescendant", row.id);
  $("#rows").focus({ preventScroll: true });
}

export const needsLook = (one, owner) => isOpen(one, owner) || hasDraft(one);

export function show(owner, one) {
  view.part = owner;
  drawKeys();
  drawPart();
  select(one ?? view.part.items.find((each) => needsLook(each)) ?? view.part.items[0]);
}

export function step(by) {
  select(view.part.items[view.part.items.indexOf(view.item) + by] ?? view.item);
}

const rotated = (list, first) => [...list.slice(list.indexOf(first) + 1), ...list.slice(0, list.indexOf(first) + 1)];

export function nextDoubt() {
  const next = rotated(view.part.items, view.item).find((one) => needsLook(one));
  const owner = rotated(data.parts, view.part).find((other) => other.items.some((one) => needsLook(one, other)));
  if (next) select(next);
  else if (owner) show(owner);
  else {
    select(view.item);
    say(answers().length ? "all_done" : "");
  }
}

export function switchPart(n) {
  const owner = data.parts.at(n % data.parts.length);
  show(
    owner,
    owner.shares.get(view.item.share) ?? owner.items.find((one) => one.name && title(one) === title(view.item)),
  );
}

export function magnify(factor) {
  view.zoom = Math.min(4, Math.max(0.5, view.zoom * factor));
  $("#datasheet").style.setProperty("--zoom", view.zoom);
  marks.get(view.item)[1]?.scrollIntoView({ block: "center", inline: "center" });
}
