// What a person has done so far. The browser keeps it, and every tab with this sheet works on the same.

import { data, say } from "./page.js";

// `steps` are the answers given and taken back, in order; `drafts` hold what is typed and not yet applied.
export const state = { steps: [], drafts: {}, saved: "[]", id: null, saves: 0 };
let isKept = true;

export function reread() {
  try {
    if (isKept) Object.assign(state, JSON.parse(localStorage.getItem(data.store)));
  } catch {
    isKept = false;
  }
}

/** Alter the state as it stands now, since another tab may have added to it. */
export function change(alter) {
  reread();
  alter();
  try {
    localStorage.setItem(data.store, JSON.stringify(state));
    isKept = true;
  } catch {
    isKept = false;
    say("no_storage");
  }
}

export const isAtRisk = () => !isKept;

reread();
