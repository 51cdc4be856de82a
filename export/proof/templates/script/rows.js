// The list of a part's rows, and the counts above it.

import { answers, answersTo, countDrafts, hasDraft, isOpen, isUnsaved, stateOf } from "./answers.js";
import { select } from "./moving.js";
import { $, BOUNDS, data, make, place, view, word } from "./page.js";

export const marks = new Map(); // From an item to its row in the list, followed by its marks on the datasheet.

export function title(one) {
  if (one.kind === "pins") return word("pinout", answersTo(one)[0]?.typed.package ?? one.typed.package);
  if (one.kind === "left") return word("not_read", place(one.spots[0] ?? {}));
  return (
    (one.derived && data.keys[one.typed.key]?.[view.language]) || [one.name, one.symbol].filter(Boolean).join(" · ")
  );
}

/** Reasons are written in English, so in Chinese their kind is named first. */
export function reasonText([code, message]) {
  return (data.words[`why_${code}`] ? word(`why_${code}`) : "") + message;
}

function drawRow(one, className, name, tag, details, values) {
  const label = make(
    "span",
    {},
    name,
    tag && make("em", { className: tag === "drafted" ? tag : "" }, word(tag)),
    make("small", { title: details }, details),
  );
  const cells = values ? [...BOUNDS.map((bound) => values[bound] || one.formulas?.[bound] || "–"), values.unit] : [];
  const row = make("div", { className: `row ${className}`, role: "option", onclick: () => select(one) }, label);
  row.append(...cells.map((text) => make("span", {}, text)));
  $("#rows").append(row);
  return row;
}

export function drawRows() {
  $("#rows").replaceChildren();
  let heading;
  for (const [n, one] of view.part.items.entries()) {
    const own = one.kind === "pins" ? "pinouts" : one.derived ? "derived" : (one.section ?? heading);
    if (own !== heading) $("#rows").append(make("div", { className: "heading", role: "presentation" }, word(own)));
    heading = own;
    const given = answersTo(one);
    const now = (given[0]?.table === "value" && one.kind === "row" ? given[0] : one).typed;
    const pins = given[0]?.entry.pins?.map((pin) => `${pin.number} ${pin.name}`);
    const details = one.kind === "row" ? [now.key, one.conditions] : (pins ?? one.lines ?? one.cells);
    const tag = hasDraft(one) ? "drafted" : isOpen(one) ? stateOf(one) : given.at(-1)?.verb;
    const row = drawRow(
      one,
      stateOf(one),
      title(one),
      tag,
      details.filter(Boolean).join("  ·  "),
      one.kind === "row" && now,
    );
    row.id = `row-${n}`;
    marks.set(one, [row]);
    for (const { entry, typed: added } of given.filter((answer) => answer.verb === "added")) {
      drawRow(one, "answered", entry.name, "added", added.key, added);
    }
  }
}

export function drawCounts() {
  const open = data.parts.map((owner) => owner.items.filter((one) => isOpen(one, owner)).map((one) => one.share));
  const total = new Set(open.flat()).size;
  const here = new Set(open[data.parts.indexOf(view.part)]).size;
  const remain = word(["remain_none", "remain_one"][total] ?? "remain", total);
  const typing = countDrafts() ? word("remain_drafts", countDrafts()) : "";
  $("#remaining").textContent = remain + (here < total ? word("remain_here", here) : "") + typing;
  $("#next").hidden = !total && !typing;
  const names = data.parts.map(({ name }, n) => (open[n].length ? `${name}  (${open[n].length} ?)` : name));
  for (const [n, name] of names.entries()) $("#part").options[n].text = name;
  $("#part").selectedIndex = data.parts.indexOf(view.part);
  $("#save").className = isUnsaved() ? "unsaved" : "";
  $("#save span").textContent = word(isUnsaved() ? "save_count" : "save", answers().length);
}
