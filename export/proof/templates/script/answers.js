// The answers that stand after all steps, and which doubts they leave open.
// A step is {share, part, parts, collects, answer}: what it is about, where it was taken, for whom, and, unless it takes
// one back, the answer {verb, typed, table, entry}.

import { BOUNDS, data, view } from "./page.js";
import { state } from "./store.js";

const packageOf = (name) => name?.toUpperCase().replace(/[\s_-]/g, "");
const isOnePackage = (a, b) => Boolean(a) && packageOf(a) === packageOf(b);

/** A step replaces its parts' answers to the item. A left-over collects its answers, since it may hold many rows. */
function afterStep(before, { share, parts, collects, answer }) {
  const isReplaced = (old) =>
    isOnePackage(answer?.entry.package, old.entry.package) || (old.share === share && !collects);
  const kept = before
    .map((old) => (isReplaced(old) ? { ...old, parts: old.parts.filter((name) => !parts.includes(name)) } : old))
    .filter((old) => old.parts.length);
  return answer ? [...kept, { share, parts, ...answer }] : kept;
}

const replayed = new WeakMap(); // A list of steps is replaced, never altered.

export function answers() {
  if (!replayed.has(state.steps)) replayed.set(state.steps, state.steps.reduce(afterStep, []));
  return replayed.get(state.steps);
}

export const answersTo = (one, owner = view.part) =>
  answers().filter((answer) => answer.share === one.share && answer.parts.includes(owner.name));
export const sharers = () => data.parts.filter((other) => other.shares.has(view.item.share));
export const isOpen = (one, owner = view.part) => one.doubt && !isAnswered(one, owner);

const standsIn = (a, b) => a?.box && b?.box && a.page === b.page && a.box[1] < b.box[3] && b.box[1] < a.box[3];

/** Whether another pinout has been chosen for this one's package. */
const isDisplaced = (one, owner = view.part) =>
  answers().some(
    ({ entry, share, parts }) =>
      isOnePackage(entry.package, one.typed?.package) && share !== one.share && parts.includes(owner.name),
  );

export function openLines(one, owner = view.part) {
  const done = answersTo(one, owner).map((answer) => answer.typed.printed);
  // A row that stands in the left-over, and is given a line's numbers, answers that line as well.
  for (const { share, parts, entry, typed: now } of answers()) {
    const row = parts.includes(owner.name) && BOUNDS.some((bound) => entry[bound]) && owner.shares.get(share);
    if (row.kind !== "row" || !standsIn(row.spots[0], one.spots[0])) continue;
    const own = BOUNDS.filter((bound) => now[bound]).map((bound) => Math.abs(now[bound]));
    const holds = (values, n) => !done.includes(`${n}`) && values.length && values.every((v) => own.includes(v));
    done.push(`${one.values.findIndex(holds)}`);
  }
  return one.lines.map((_, n) => `${n}`).filter((n) => !done.includes(n));
}

export function isAnswered(one, owner = view.part) {
  const given = answersTo(one, owner);
  if (one.kind !== "left" || given.some((answer) => answer.verb === "dismissed"))
    return given.length > 0 || isDisplaced(one, owner);
  return one.lines.length > 0 && openLines(one, owner).length === 0;
}

export function stateOf(one) {
  if (isOpen(one)) return one.kind === "left" ? "left" : "flagged";
  const verbs = answersTo(one).map((answer) => answer.verb);
  if (verbs.includes("rejected") || verbs.includes("dismissed") || isDisplaced(one)) return "answered struck";
  return isAnswered(one) || one.corrected ? "answered" : "read";
}

/** The name under which an item's typing is kept; a left-over has one for each printed line. */
export const draftName = (one, line = "") => `${one.share} ${line}`;
export const draftsOf = (one) => Object.keys(state.drafts).filter((name) => name.startsWith(draftName(one)));
export const hasDraft = (one) => draftsOf(one).length > 0;
export const countDrafts = () => Object.keys(state.drafts).length;
export const isUnsaved = () => JSON.stringify(answers()) !== state.saved;
