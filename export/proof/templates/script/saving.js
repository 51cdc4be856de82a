// The file that a save downloads. It holds this sheet's answers alone, under a name that no other save has.

import { answers, isUnsaved } from "./answers.js";
import { data, make } from "./page.js";
import { change, state } from "./store.js";

function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  if (typeof value === "object") return `{${pairs(value).join(", ")}}`;
  if (typeof value === "number") return Math.abs(value) < 1e15 ? `${value}` : value.toExponential();
  return JSON.stringify(typeof value === "string" ? value.toWellFormed() : value).replaceAll("\x7f", "\\u007f");
}

function pairs(record) {
  const said = Object.entries(record).filter(([name, value]) => value !== undefined && (name !== "reason" || value));
  return said.map(([name, value]) => `${name} = ${toml(value)}`);
}

function entryText({ parts, table, entry }, sheet) {
  const owners = data.parts.filter((other) => parts.includes(other.name));
  const whom = { ...owners[0].identity };
  if (owners.length > 1) whom.family = true;
  if (owners.length > 1 && owners.length < data.datasheets[owners[0].datasheet].family) {
    whom.parts = owners.map((other) => other.identity.part);
  }
  return `\n[[${table}]]\n${pairs({ ...whom, ...entry, sheet }).join("\n")}\n`;
}

/** Begins with the time, so that chipx can take several sheets in the order in which they were first saved. */
function newId() {
  const [random] = crypto.getRandomValues(new Uint16Array(1));
  return `${new Date().toISOString().replace(/[-:.]/g, "")}-${random.toString(16)}`;
}

/** Download the answers, and give the file's name. */
export function download() {
  change(() => {
    if (!state.id || isUnsaved()) state.saves += 1;
    state.id ??= newId();
    state.saved = JSON.stringify(answers());
  });
  const save = `${state.id}.${state.saves}`;
  const sheet = pairs({ id: state.id, save: state.saves, follows: data.follows }).join("\n");
  const pieces = [`${data.opening}\n[[sheet]]\n${sheet}\n`, ...answers().map((answer) => entryText(answer, save))];
  const name = data.fileName.replace("*", save);
  make("a", { href: URL.createObjectURL(new Blob(pieces, { type: "application/toml" })), download: name }).click();
  return name;
}
