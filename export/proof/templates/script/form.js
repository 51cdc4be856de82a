// The form under the rows. What is typed there stays with its item until it is applied or cancelled.

import { answersTo, draftName, draftsOf, openLines, sharers } from "./answers.js";
import { checkPins, checkRow } from "./checks.js";
import { $, BOUNDS, data, field, form, make, view, word } from "./page.js";
import { reasonText, title } from "./rows.js";
import { change, state } from "./store.js";

export function typed() {
  const text = (input) => input.value.trim();
  const names = ["printed", "label", "conditions", "section", "unit", "key", "package", "reason"];
  const pins = [...$("#pins").children].map(({ children: [number, name, role] }) => ({
    number: text(number),
    name: text(name),
    role: role.value,
  }));
  return {
    ...Object.fromEntries(names.map((name) => [name, text(field(name))])),
    ...Object.fromEntries(BOUNDS.map((name) => [name, text(field(name)).normalize("NFKC").replace(/[−–]/g, "-")])),
    sure: field("sure").checked,
    pins: pins.filter((pin) => pin.name || pin.role),
  };
}

let filled;
export const isEdited = () => JSON.stringify(typed()) !== filled;

export function check() {
  const result = view.item.derived ? {} : view.item.kind === "pins" ? checkPins(typed()) : checkRow(typed());
  const isWrong = Boolean(result.error) && (isEdited() || view.item.kind === "row");
  for (const input of form.elements) input.ariaInvalid = isWrong && input.name === result.error[0];
  $("#check").textContent = result.error?.[1] ?? result.warning ?? "";
  $("#check").className = isWrong ? "error" : "";
  $("#sure").hidden = !result.question;
  $("#sure span").textContent = result.question ?? "";
  $("#accept").ariaDisabled = Boolean(result.error);
  const isConfirmation = result.answer?.verb === "confirmed";
  $("#accept span").textContent = word(view.item.kind === "left" ? "add" : isConfirmation ? "confirm" : "apply");
  return result;
}

export function drawKeys() {
  const own = data.classes[view.part.class] ?? [];
  const option = (key) => new Option(data.keys[key]?.[view.language] ?? key, key);
  const group = (name, keys) => keys.length && make("optgroup", { label: word(name) }, ...keys.map(option));
  const all = new Set([...Object.keys(data.keys), ...view.part.items.map((one) => one.typed?.key).filter(Boolean)]);
  const others = [...all].filter((key) => !own.includes(key));
  const groups = [group("class_keys", own), group("other_keys", others)].filter(Boolean);
  field("key").replaceChildren(new Option(word("no_key"), ""), ...groups);
}

export function addPin({ number = "", name = "", role = "" }) {
  const n = $("#pins").children.length;
  const input = (id, value, label) =>
    make("input", { name: id + n, value, ariaLabel: word(label), placeholder: word(label) });
  const roles = data.roles.map((each) => new Option(word(`role_${each}`), each, false, each === role));
  const choice = make("select", { name: `role${n}`, ariaLabel: word("role") }, new Option("", ""), ...roles);
  $("#pins").append(make("div", {}, input("number", number || `${n + 1}`, "pin"), input("name", name, "name"), choice));
}

export const ownDraft = () => draftName(view.item, view.item.kind === "left" ? field("printed").value : "");
const named = () => [...form.elements].filter((input) => input.name);
const content = (input) => (input.type === "checkbox" ? "checked" : "value");

export function keepDraft() {
  const draft = Object.fromEntries(named().map((input) => [input.name, input[content(input)]]));
  change(() => (isEdited() ? Object.assign(state.drafts, { [ownDraft()]: draft }) : delete state.drafts[ownDraft()]));
}

function restoreDraft() {
  const draft = state.drafts[ownDraft()];
  if (!draft) return;
  while (`number${$("#pins").children.length}` in draft) addPin({});
  for (const input of named().filter(({ name }) => name in draft)) input[content(input)] = draft[input.name];
}

export function fill(printed) {
  const [given] = answersTo(view.item);
  let values = given && given.table !== "waiver" ? given.typed : view.item.typed;
  if (view.item.kind === "left") {
    const open = openLines(view.item);
    const options = view.item.lines.map((text, n) => new Option(`${open.includes(`${n}`) ? "" : "✓ "}${text}`, n));
    const chosen = printed ?? draftsOf(view.item)[0]?.slice(draftName(view.item).length) ?? open[0] ?? "0";
    const section = view.part.items
      .slice(0, view.part.items.indexOf(view.item))
      .findLast((one) => one.section && one.entry.page === view.item.entry.page)?.section;
    field("printed").replaceChildren(...options);
    field("printed").parentElement.hidden = !options.length;
    values = { printed: chosen, section: section ?? data.sections[0], ...view.item.prefills[chosen] };
  }
  $("#pins").replaceChildren();
  for (const input of form.querySelectorAll("[name]:not([type])")) input.value = values[input.name] ?? "";
  for (const bound of BOUNDS) field(bound).placeholder = view.item.formulas?.[bound] ?? "";
  if (view.item.kind === "pins") {
    for (let n = 0; n < Math.max(values.pins.length + 1, view.item.count); n++) addPin(values.pins[n] ?? {});
  }
  field("sure").checked = Boolean(values.sure);
  filled = JSON.stringify(typed());
  restoreDraft();
  check();
}

export function drawForm() {
  const kind = view.item.derived ? "derived" : view.item.kind;
  for (const block of form.querySelectorAll("[data-for]")) block.hidden = !block.dataset.for.includes(kind);
  const given = answersTo(view.item);
  const hasNoPins = view.item.kind === "pins" && !view.item.typed.pins.length;
  const reasons = hasNoPins ? [word("no_pins")] : view.item.reasons.map(reasonText);
  const facts = [
    view.item.conditions,
    kind === "row" && view.item.cells.length && word("printed", view.item.cells.join(" │ ")),
  ];
  const notes = [...facts, ...(view.item.notes ?? []), view.item.derived && word("derived_why")].filter(Boolean);
  $("#subject").textContent = title(view.item);
  $("#why").replaceChildren(
    ...reasons.map((text) => make("p", { className: "doubt" }, text)),
    ...notes.map((text) => make("p", {}, text)),
  );
  $("#refuse").hidden = view.item.kind === "pins" && !hasNoPins;
  $("#refuse span").textContent = word(view.item.kind === "row" ? "reject" : "dismiss");
  $("#take-back").hidden = !given.length;
  $("#together").hidden = sharers().length < 2;
  $("#together span").textContent = word("together", sharers().length);
  field("together").checked = given.length ? given[0].parts.length > 1 : !view.item.alone;
  fill();
}
