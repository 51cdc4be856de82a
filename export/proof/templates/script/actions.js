// What a person can do with the item on view.

import { answersTo, draftsOf, hasDraft, isOpen, sharers } from "./answers.js";
import { check, isEdited, ownDraft, typed } from "./form.js";
import { drawPart, nextDoubt, select, show, step } from "./moving.js";
import { $, BOUNDS, data, field, say, view, word } from "./page.js";
import { drawCounts } from "./rows.js";
import { download } from "./saving.js";
import { change, state } from "./store.js";

/** Answer the item for the chosen parts, or, with null, take their answers back. */
export function record(answer) {
  const { item, part } = view;
  const parts = (field("together").checked ? sharers() : [part]).map((other) => other.name);
  const collects = Boolean(answer) && item.kind === "left";
  const taken = {
    share: item.share,
    part: part.name,
    parts,
    collects,
    answer: answer && { typed: typed(), ...answer },
  };
  say();
  change(() => {
    state.steps = [...state.steps, taken];
    for (const name of answer?.verb === "added" ? [ownDraft()] : draftsOf(item)) delete state.drafts[name];
  });
  drawPart();
  if (!answer || (item.kind === "left" && isOpen(item))) select(item);
  else if (item.doubt) nextDoubt();
  else step(1);
}

export function accept() {
  const { error, answer } = check();
  if (error) field(error[0]).focus();
  else if (answer && (isEdited() || !answersTo(view.item).length || view.item.kind === "left")) record(answer);
  else step(1);
}

export function refuse() {
  if ($("#refuse").hidden || view.item.derived) return;
  const reason = typed().reason;
  if (view.item.kind === "row") {
    record({ verb: "rejected", table: "value", entry: { ...view.item.entry, reject: true, reason } });
    return;
  }
  const entry =
    view.item.kind === "left"
      ? { code: "unread", subject: view.item.subject, left_over: [{ id: view.item.id }] }
      : { code: "no_pinout", subject: view.item.typed.package || "package" };
  record({ verb: "dismissed", table: "waiver", entry: { ...entry, reason: reason || word("default_reason") } });
}

export function undo() {
  let last;
  change(() => {
    last = state.steps.at(-1);
    state.steps = state.steps.slice(0, -1);
  });
  if (!last) return;
  const owner = data.parts.find(({ name }) => name === last.part);
  show(owner, owner.shares.get(last.share));
  say("undone");
}

export function edit() {
  const name =
    { left: "label", pins: "package" }[view.item.kind] ?? BOUNDS.find((bound) => field(bound).value) ?? "typ";
  field(name).focus();
  field(name).select();
}

export function cancel() {
  change(() => delete state.drafts[ownDraft()]);
  show(view.part, view.item);
}

/** Save the answers, with what is being typed if that is sound. Other typing is kept, and pointed out. */
export function save() {
  if (isEdited() && !check().error) accept();
  const name = download();
  drawCounts();
  const owner = [view.part, ...data.parts].find((other) => other.items.some(hasDraft));
  if (owner) show(owner, owner.items.find(hasDraft));
  say(owner ? "saved_without" : "saved", name);
}
