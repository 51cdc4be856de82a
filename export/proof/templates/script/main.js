// The proof sheet's keys, clicks and start. sheet.py joins these files into one script, without their imports.

import { accept, cancel, edit, record, refuse, save, undo } from "./actions.js";
import { countDrafts, isUnsaved } from "./answers.js";
import { addPin, check, drawForm, fill, keepDraft } from "./form.js";
import { drawPart, magnify, needsLook, nextDoubt, show, step, switchPart } from "./moving.js";
import { $, data, field, form, view, word } from "./page.js";
import { marks } from "./rows.js";
import { isAtRisk, reread } from "./store.js";

function drawWords() {
  document.documentElement.lang = view.language;
  for (const element of document.querySelectorAll("[data-word]")) element.textContent = word(element.dataset.word);
  for (const element of document.querySelectorAll("[data-label]")) element.ariaLabel = word(element.dataset.label);
  field("reason").placeholder = word("reason");
  field("section").replaceChildren(...data.sections.map((section) => new Option(word(section), section)));
}

const KEYS = {
  n: nextDoubt,
  j: () => step(1),
  k: () => step(-1),
  arrowdown: () => step(1),
  arrowup: () => step(-1),
  enter: accept,
  c: accept,
  e: edit,
  x: refuse,
  a: () => field("together").click(),
  u: undo,
  s: save,
  "]": () => switchPart(data.parts.indexOf(view.part) + 1),
  "[": () => switchPart(data.parts.indexOf(view.part) - 1),
  "+": () => magnify(1.25),
  "=": () => magnify(1.25),
  "-": () => magnify(0.8),
};

function actionFor({ key, target, ctrlKey, metaKey, altKey, isComposing }) {
  const name = key.toLowerCase();
  if (isComposing) return null;
  if (ctrlKey || metaKey || altKey) return name === "s" && !altKey ? save : null;
  if (name === "escape") return cancel;
  if (target.matches("form select") && name === "enter") return accept;
  if (target.matches("input, select") || (target.matches("button") && name === "enter")) return null;
  return target.matches("#datasheet") && name.startsWith("arrow") ? null : KEYS[name];
}

document.addEventListener("keydown", (event) => {
  const action = actionFor(event);
  // A key that is held down would answer one doubt after another, unseen.
  const isHeld = event.repeat && (event.key === "Enter" || [accept, refuse, save].includes(action));
  if (action || isHeld) event.preventDefault();
  if (action && !isHeld) action();
});
// The second half of a double click would meet the next doubt's buttons, or whatever has moved under the pointer.
let wasAnswer = false;
for (const type of ["mousedown", "click"]) {
  document.addEventListener(
    type,
    (event) => {
      if (event.detail < 2) wasAnswer = Boolean(event.target.closest("form button, #save"));
      else if (wasAnswer) {
        event.preventDefault();
        event.stopPropagation();
      }
    },
    true,
  );
}
addEventListener("storage", ({ key }) => {
  if (key !== data.store) return;
  reread();
  drawPart();
  drawForm();
});
addEventListener("beforeunload", (event) => {
  if (isAtRisk() && (isUnsaved() || countDrafts())) event.preventDefault();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  accept();
});
form.addEventListener("input", ({ target }) => {
  if (target.name === "printed") return fill(target.value);
  if (target.name === "unit") field("sure").checked = false;
  if ($("#pins").lastChild?.contains(target)) addPin({});
  const before = countDrafts();
  check();
  keepDraft();
  if (countDrafts() !== before) drawPart();
});
$("#refuse").onclick = refuse;
$("#take-back").onclick = () => record(null);
$("#next").onclick = nextDoubt;
$("#save").onclick = save;
$("#zoom-in").onclick = KEYS["+"];
$("#zoom-out").onclick = KEYS["-"];
$("#part").onchange = ({ target }) => switchPart(target.selectedIndex);
$("#language").onclick = () => {
  view.language = view.language === "zh" ? "en" : "zh";
  drawWords();
  show(view.part, view.item);
};

$("#part").append(...data.parts.map(({ name }) => new Option(name)));
drawWords();
show(data.parts.find((owner) => owner.items.some((one) => needsLook(one, owner))) ?? view.part);
marks.get(view.item)[1]?.scrollIntoView({ block: "center" });
