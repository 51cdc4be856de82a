// Checking what is typed. Each check gives {error: [field, message]}, or {answer} and perhaps a warning.

import { $, BOUNDS, data, view, word } from "./page.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;
const fault = (name, ...message) => ({ error: [name, word(...message)] });

/** The typed unit: its unprefixed base, its power of ten, and how the file spells it. Null if chipx does not know it. */
function unitOf(text, expected) {
  const { entry, typed: old } = view.item;
  const known = Object.hasOwn(data.units, text) ? data.units[text] : null;
  if (!known && text && text !== old?.unit) return null;
  const base = text && (text === old?.unit ? entry.was.unit : known[0]);
  const power = known?.[1] ?? 0;
  // People write mS for milliseconds, and C for degrees.
  if (base === "S" && expected === "s" && power <= 0) return { base: "s", power, spelling: text.replace("S", "s") };
  if (text === "C" && expected === "degC") return { base: "degC", power, spelling: "°C" };
  return { base, power, spelling: known?.[2] };
}

function written(number, { base, power, spelling }) {
  if (spelling) return `${number} ${spelling}`;
  return `${power ? Number((number * 10 ** power).toPrecision(12)) : number} ${base}`.trim();
}

/** What is wrong with the unit. Where the datasheet may really be so, the fault has a `question` that lifts it. */
function unitFault(now, unit, spec, asRead) {
  const { kind, reasons, entry } = view.item;
  if (!unit) return fault("unit", "bad_unit", now.unit);
  if (!unit.base && (spec?.unit || entry.was?.unit)) return fault("unit", "needs_unit");
  if (spec?.unit) return unit.base === spec.unit ? null : fault("unit", "wrong_unit", spec.unit);
  if (spec) return unit.base && unit.base !== entry.was?.unit ? fault("unit", "key_has_no_unit") : null;
  if (!unit.base && (kind === "left" || reasons.some(([code]) => code === "unit_missing"))) {
    return { ...fault("unit", "needs_unit"), question: word("sure_no_unit") };
  }
  if (!asRead || unit.base === asRead) return null;
  return { ...fault("unit", "other_quantity", asRead), question: word("sure_other_unit", now.unit) };
}

export function checkRow(now) {
  const { item, part } = view;
  const isNew = item.kind === "left";
  const old = isNew ? { min: "", typ: "", max: "", unit: "", key: "" } : item.typed;
  const given = BOUNDS.filter((bound) => now[bound]);
  const bad = given.find((bound) => !NUMBER.test(now[bound]));
  if (bad) return fault(bad, "bad_number", now[bad]);
  if (isNew && !given.length) return fault("min", "needs_number");
  if (isNew && !now.label && !now.key) return fault("label", "needs_name");

  const spec = data.keys[now.key];
  const asRead = isNew ? data.units[item.prefills[now.printed]?.unit]?.[0] : item.entry.was.unit;
  const unit = unitOf(now.unit, spec?.unit || asRead);
  const { error, question } = (given.length && unitFault(now, unit, spec, asRead)) || {};
  if (error && !(question && now.sure)) return { error, question };
  const hasNewUnit = now.unit !== old.unit || unit.base !== (asRead ?? "");
  const changed = BOUNDS.filter((bound) => now[bound] !== old[bound] || (now[bound] && hasNewUnit));

  // Some datasheets print a typical value outside its limits, so that may be confirmed but not typed.
  const ordered = given.filter((bound) => changed.length || bound !== "typ");
  const late = ordered.find((bound, n) => n && Number(now[bound]) < Number(now[ordered[n - 1]]));
  if (late) return { ...fault(late, "disordered"), question };

  const entry = { ...item.entry };
  if (isNew) {
    const conditions = now.conditions.split(/\s*[;；]\s*/).filter(Boolean);
    const left_over = [{ id: item.id, text: item.lines[now.printed] ?? "" }];
    Object.assign(entry, { add: true, section: now.section, name: now.label || spec.en, conditions, left_over });
  }
  for (const bound of changed) entry[bound] = now[bound] ? written(now[bound], unit) : "-";
  if (!changed.length) entry.confirm = true;
  if (now.key !== old.key) entry.set_key = now.key || "none";
  const verb = isNew ? "added" : changed.length || entry.set_key ? "corrected" : "confirmed";
  const [low, high] = spec?.plausible ?? [-Infinity, Infinity];
  const unusual = given.map((bound) => Number(now[bound]) * 10 ** unit.power).some((n) => n < low || n > high);
  const displaces = entry.set_key && part.items.some((other) => other.typed?.key === entry.set_key);
  return {
    answer: { verb, table: "value", entry: { ...entry, reason: now.reason } },
    question,
    warning: unusual ? word("implausible", `${low} … ${high} ${spec.unit}`) : displaces ? word("takes_key") : "",
  };
}

export function checkPins({ package: name, pins, reason }) {
  const numbers = pins.map((pin) => pin.number);
  const twice = numbers.find((number, n) => numbers.indexOf(number) < n);
  if (!name && (view.item.typed.package || !view.item.typed.pins.length)) return fault("package", "needs_package");
  const inputs = [...$("#pins").children].filter(({ children: [, name, role] }) => name.value.trim() || role.value);
  const empty = inputs.flatMap((line) => [...line.children]).find((input) => !input.value.trim());
  if (empty || !pins.length) return fault(empty?.name ?? "name0", "needs_pins");
  if (twice) return fault("number0", "pin_twice", twice);
  const isRenamed = name !== view.item.typed.package;
  const verb = !isRenamed && JSON.stringify(pins) === JSON.stringify(view.item.typed.pins) ? "confirmed" : "corrected";
  const replaces = isRenamed ? view.item.former : undefined;
  return {
    answer: { verb, table: "pinout", entry: { package: name || undefined, pins, replaces, reason } },
    warning: pins.length < view.item.count ? word("few_pins", view.item.count) : "",
  };
}
