// The proof sheet. Its whole state is the list of answers; the page and the saved file are made from that.
// Datasheet text reaches the page only as text nodes.

const $ = (selector) => document.querySelector(selector);
const data = JSON.parse($("#data").textContent);
const form = $("#form");
const field = (name) => form.elements.namedItem(name);
const BOUNDS = ["min", "typ", "max"];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;

for (const part of data.parts) {
  part.items = part.items.map((n) => data.items[n]);
  part.shares = new Map(part.items.map((item) => [item.share, item]));
}

// An answer is {share, parts, verb, typed, table, entry}: what it is about, for whom, and what the file gets.
const state = { answers: [], saved: "[]", language: data.language, ...stored() };
const history = [];
let part = data.parts[0];
let item;
let zoom = 1;

function stored() {
  try {
    return JSON.parse(localStorage.getItem(data.store));
  } catch {
    return {};
  }
}

function store() {
  try {
    localStorage.setItem(data.store, JSON.stringify(state));
  } catch {
    say("no_storage");
  }
}

function word(name, ...values) {
  return data.words[name][state.language === "zh" ? 1 : 0].replace(/\{(\d)\}/g, (_, n) => values[n]);
}

function say(name) {
  $("#message").textContent = name ? word(name) : "";
}

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

// Answers

const answersTo = (one, owner = part) =>
  state.answers.filter((answer) => answer.share === one.share && answer.parts.includes(owner.name));
const sharers = () => data.parts.filter((other) => other.shares.has(item.share));
const isOpen = (one, owner = part) => one.doubt && !isAnswered(one, owner);
const place = ({ page, line }) => (page ? word("page", page) : line ? word("line", line) : "");

const standsIn = (a, b) => a?.box && b?.box && a.page === b.page && a.box[1] < b.box[3] && b.box[1] < a.box[3];

/** Whether another pinout has been chosen for this one's package. */
const isDisplaced = (one, owner = part) =>
  state.answers.some(
    ({ entry, share, parts }) =>
      entry.package && entry.package === one.typed?.package && share !== one.share && parts.includes(owner.name),
  );

function openLines(one, owner = part) {
  const done = answersTo(one, owner).map((answer) => answer.typed.printed);
  // A row that stands in the left-over, and is given a line's numbers, answers that line as well.
  for (const { share, parts, entry, typed: now } of state.answers) {
    const row = parts.includes(owner.name) && BOUNDS.some((bound) => entry[bound]) && owner.shares.get(share);
    if (row.kind !== "row" || !standsIn(row.spots[0], one.spots[0])) continue;
    const own = BOUNDS.filter((bound) => now[bound]).map((bound) => Math.abs(now[bound]));
    const holds = (values, n) => !done.includes(`${n}`) && values.length && values.every((v) => own.includes(v));
    done.push(`${one.values.findIndex(holds)}`);
  }
  return one.lines.map((_, n) => `${n}`).filter((n) => !done.includes(n));
}

function isAnswered(one, owner = part) {
  const given = answersTo(one, owner);
  if (one.kind !== "left" || given.some((answer) => answer.verb === "dismissed"))
    return given.length > 0 || isDisplaced(one, owner);
  return one.lines.length > 0 && openLines(one, owner).length === 0;
}

function stateOf(one) {
  if (isOpen(one)) return one.kind === "left" ? "left" : "flagged";
  const verbs = answersTo(one).map((answer) => answer.verb);
  if (verbs.includes("rejected") || verbs.includes("dismissed") || isDisplaced(one)) return "answered struck";
  return isAnswered(one) || one.corrected ? "answered" : "read";
}

/** Replace the chosen parts' answers to the item. A left-over collects its answers, since it may hold many rows. */
function record(answer) {
  const parts = (field("together").checked ? sharers() : [part]).map((other) => other.name);
  const isRival = (old) => answer?.entry.package && old.entry.package === answer.entry.package;
  const replaced = (old) => isRival(old) || (old.share === item.share && !(answer && item.kind === "left"));
  history.push({ answers: state.answers, part, item });
  state.answers = state.answers
    .map((old) => (replaced(old) ? { ...old, parts: old.parts.filter((name) => !parts.includes(name)) } : old))
    .filter((old) => old.parts.length);
  if (answer) state.answers.push({ share: item.share, parts, typed: typed(), ...answer });
  say();
  store();
  drawPart();
  if (!answer || (item.kind === "left" && isOpen(item))) select(item);
  else if (item.doubt) nextDoubt();
  else step(1);
}

function accept() {
  const { error, answer } = check();
  if (error) field(error[0]).focus();
  else if (answer && (isEdited() || !answersTo(item).length || item.kind === "left")) record(answer);
  else step(1);
}

function refuse() {
  if ($("#refuse").hidden || item.derived) return;
  const reason = typed().reason;
  if (item.kind === "row") {
    record({ verb: "rejected", table: "value", entry: { ...item.entry, reject: true, reason } });
    return;
  }
  const entry =
    item.kind === "left"
      ? { code: "unread", subject: item.subject, left_over: [{ id: item.id }] }
      : { code: "no_pinout", subject: item.typed.package || "package" };
  record({ verb: "dismissed", table: "waiver", entry: { ...entry, reason: reason || word("default_reason") } });
}

function undo() {
  const last = history.pop();
  if (!last) return;
  state.answers = last.answers;
  store();
  show(last.part, last.item);
  say("undone");
}

// Checking what is typed. Each check gives {error: [field, message]}, or {answer} and perhaps a warning.

function typed() {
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
    pins: pins.filter((pin) => pin.name || pin.role),
  };
}

let filled;
const isEdited = () => JSON.stringify(typed()) !== filled;
const fault = (name, ...message) => ({ error: [name, word(...message)] });

function checkRow(now) {
  const isNew = item.kind === "left";
  const old = isNew ? { min: "", typ: "", max: "", unit: "", key: "" } : item.typed;
  const given = BOUNDS.filter((bound) => now[bound]);
  const changed = BOUNDS.filter((bound) => now[bound] !== old[bound] || (now[bound] && now.unit !== old.unit));
  const bad = given.find((bound) => !NUMBER.test(now[bound]));
  if (bad) return fault(bad, "bad_number", now[bad]);
  if (isNew && !given.length) return fault("min", "needs_number");
  if (isNew && !now.label && !now.key) return fault("label", "needs_name");

  const spec = data.keys[now.key];
  const expected = spec?.unit || item.entry.was?.unit;
  const known = Object.hasOwn(data.units, now.unit) ? data.units[now.unit] : null;
  let [base, power] = known ?? [now.unit === old.unit ? item.entry.was?.unit : now.unit, 0];
  if (["S s", "C degC"].includes(`${base} ${expected}`)) base = expected; // People write mS and C.
  if (given.length && now.unit && !known && base !== expected) return fault("unit", "bad_unit", now.unit);
  if (given.length && !now.unit && expected && data.units[expected]) return fault("unit", "needs_unit");
  if (given.length && now.unit && spec?.unit && base !== spec.unit) return fault("unit", "wrong_unit", spec.unit);

  // Some datasheets print a typical value outside its limits, so that may be confirmed but not typed.
  const ordered = given.filter((bound) => changed.length || bound !== "typ");
  const late = ordered.find((bound, n) => n && Number(now[bound]) < Number(now[ordered[n - 1]]));
  if (late) return fault(late, "disordered");

  const entry = { ...item.entry };
  if (isNew) {
    const conditions = now.conditions.split(/\s*[;；]\s*/).filter(Boolean);
    const left_over = [{ id: item.id, text: item.lines[now.printed] ?? "" }];
    Object.assign(entry, { add: true, section: now.section, name: now.label || spec.en, conditions, left_over });
  }
  for (const bound of changed) entry[bound] = now[bound] ? `${now[bound]} ${now.unit}`.trim() : "-";
  if (!changed.length) entry.confirm = true;
  if (now.key !== old.key) entry.set_key = now.key || "none";
  const verb = isNew ? "added" : changed.length || entry.set_key ? "corrected" : "confirmed";
  const [low, high] = spec?.plausible ?? [-Infinity, Infinity];
  const unusual = given.map((bound) => Number(now[bound]) * 10 ** power).some((n) => n < low || n > high);
  const displaces = entry.set_key && part.items.some((other) => other.typed?.key === entry.set_key);
  return {
    answer: { verb, table: "value", entry: { ...entry, reason: now.reason } },
    warning: unusual ? word("implausible", `${low} … ${high} ${spec.unit}`) : displaces ? word("takes_key") : "",
  };
}

function checkPins({ package: name, pins, reason }) {
  const numbers = pins.map((pin) => pin.number);
  const twice = numbers.find((number, n) => numbers.indexOf(number) < n);
  if (!name && (item.typed.package || !item.typed.pins.length)) return fault("package", "needs_package");
  const inputs = [...$("#pins").children].filter(({ children: [, name, role] }) => name.value.trim() || role.value);
  const empty = inputs.flatMap((line) => [...line.children]).find((input) => !input.value.trim());
  if (empty || !pins.length) return fault(empty?.name ?? "name0", "needs_pins");
  if (twice) return fault("number0", "pin_twice", twice);
  const verb = JSON.stringify(pins) === JSON.stringify(item.typed.pins) ? "confirmed" : "corrected";
  return {
    answer: { verb, table: "pinout", entry: { package: name || undefined, pins, reason } },
    warning: pins.length < item.count ? word("few_pins", item.count) : "",
  };
}

function check() {
  const result = item.derived ? {} : item.kind === "pins" ? checkPins(typed()) : checkRow(typed());
  const isWrong = Boolean(result.error) && (isEdited() || item.kind === "row");
  for (const input of form.elements) input.ariaInvalid = isWrong && input.name === result.error[0];
  $("#check").textContent = result.error?.[1] ?? result.warning ?? "";
  $("#check").className = isWrong ? "error" : "";
  $("#accept").ariaDisabled = Boolean(result.error);
  const isConfirmation = result.answer?.verb === "confirmed";
  $("#accept span").textContent = word(item.kind === "left" ? "add" : isConfirmation ? "confirm" : "apply");
  return result;
}

// Saving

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

function entryText({ parts, table, entry }) {
  const owners = data.parts.filter((other) => parts.includes(other.name));
  const whom = { ...owners[0].identity };
  if (owners.length > 1) whom.family = true;
  if (owners.length > 1 && owners.length < data.datasheets[owners[0].datasheet].family) {
    whom.parts = owners.map((other) => other.identity.part);
  }
  return `\n[[${table}]]\n${pairs({ ...whom, ...entry }).join("\n")}\n`;
}

function save() {
  if (isEdited()) {
    const isWrong = check().error;
    accept();
    if (isWrong) return;
  }
  const file = new Blob([data.inForce, ...state.answers.map(entryText)], { type: "application/toml" });
  make("a", { href: URL.createObjectURL(file), download: "chipx-corrections.toml" }).click();
  state.saved = JSON.stringify(state.answers);
  store();
  drawCounts();
  say("saved");
}

// Drawing

const marks = new Map(); // From an item to its row in the list, followed by its marks on the datasheet.
const spotName = (spot) => `${spot.page} ${spot.line} ${spot.box}`;
const canvases = new Map();

function title(one) {
  if (one.kind === "pins") return word("pinout", answersTo(one)[0]?.typed.package ?? one.typed.package);
  if (one.kind === "left") return word("not_read", place(one.spots[0] ?? {}));
  return (
    (one.derived && data.keys[one.typed.key]?.[state.language]) || [one.name, one.symbol].filter(Boolean).join(" · ")
  );
}

/** Reasons are written in English, so in Chinese their kind is named first. */
function reasonText([code, message]) {
  return (data.words[`why_${code}`] ? word(`why_${code}`) : "") + message;
}

function drawRow(one, className, name, tag, details, values) {
  const label = make("span", {}, name, tag && make("em", {}, word(tag)), make("small", { title: details }, details));
  const cells = values ? [...BOUNDS.map((bound) => values[bound] || one.formulas?.[bound] || "–"), values.unit] : [];
  const row = make("div", { className: `row ${className}`, role: "option", onclick: () => select(one) }, label);
  row.append(...cells.map((text) => make("span", {}, text)));
  $("#rows").append(row);
  return row;
}

function drawRows() {
  $("#rows").replaceChildren();
  let heading;
  for (const [n, one] of part.items.entries()) {
    const own = one.kind === "pins" ? "pinouts" : one.derived ? "derived" : (one.section ?? heading);
    if (own !== heading) $("#rows").append(make("div", { className: "heading", role: "presentation" }, word(own)));
    heading = own;
    const given = answersTo(one);
    const now = (given[0]?.table === "value" && one.kind === "row" ? given[0] : one).typed;
    const pins = given[0]?.entry.pins?.map((pin) => `${pin.number} ${pin.name}`);
    const details = one.kind === "row" ? [now.key, one.conditions] : (pins ?? one.lines ?? one.cells);
    const tag = isOpen(one) ? stateOf(one) : given.at(-1)?.verb;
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
    for (const one of part.items.filter((each) => each.spots.length)) {
      const cells = [one.name, one.symbol, ...one.cells].filter(Boolean).join(one.kind === "left" ? "\n" : " │ ");
      holders.set(one, line(place(one.spots[0]), cells || one.reasons.map(reasonText).join()));
    }
    elements.push(make("p", { className: "notice" }, word(sheet.found ? "not_shown" : "not_found", sheet.file)));
  }
  if (!sheet.pages.length) elements.push(make("div", { className: "text" }, ...holders.values()));
  $("#datasheet").replaceChildren(...elements);
  return holders;
}

function drawMarks() {
  const sheet = data.datasheets[part.datasheet];
  const name = `${state.language} ${part.datasheet} ${sheet.pages.length + sheet.lines.length || part.name}`;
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
  for (const one of part.items) {
    for (const spot of one.spots)
      own.set(spotName(spot), { spot, all: [...(own.get(spotName(spot))?.all ?? []), one] });
  }
  for (const spot of sheet.spots.filter((each) => !own.has(spotName(each)) && (each.box || each.line))) {
    const owner = data.parts.find((other) => other.name === spot.owner);
    mark(null, spot, "foreign", () => owner && show(owner, owner.shares.get(spot.share)), spot.owner);
  }
  for (const { spot, all } of own.values()) {
    const main = all.find((one) => isOpen(one)) ?? all[0];
    const cycle = () => select(all.includes(item) ? all[(all.indexOf(item) + 1) % all.length] : main);
    const shared = holders.has(main) ? null : mark(main, spot, stateOf(main), cycle, title(main));
    for (const one of all) marks.get(one).push(...(shared ?? mark(one, spot, stateOf(one), () => select(one), "")));
  }
}

function drawCounts() {
  const open = data.parts.map((owner) => owner.items.filter((one) => isOpen(one, owner)).map((one) => one.share));
  const total = new Set(open.flat()).size;
  const here = new Set(open[data.parts.indexOf(part)]).size;
  const remain = word(["remain_none", "remain_one"][total] ?? "remain", total);
  $("#remaining").textContent = remain + (here < total ? word("remain_here", here) : "");
  $("#next").hidden = !total;
  const names = data.parts.map(({ name }, n) => (open[n].length ? `${name}  (${open[n].length} ?)` : name));
  for (const [n, name] of names.entries()) $("#part").options[n].text = name;
  $("#part").selectedIndex = data.parts.indexOf(part);
  const isUnsaved = JSON.stringify(state.answers) !== state.saved;
  $("#save").className = isUnsaved ? "unsaved" : "";
  $("#save span").textContent = word(isUnsaved ? "save_count" : "save", state.answers.length);
}

function drawPart() {
  marks.clear();
  $("#file").textContent = data.datasheets[part.datasheet].file;
  const leftOvers = part.items.filter((one) => one.kind === "left");
  const settled = leftOvers.length && leftOvers.every((one) => isAnswered(one));
  const warnings = part.notApplied.map((text) => make("p", { className: "notice" }, text));
  $("#state").replaceChildren(part.completeness[state.language], settled ? ` ${word("settled")}` : "", ...warnings);
  const scrolled = $("#rows").scrollTop;
  drawRows();
  $("#rows").scrollTop = scrolled;
  drawMarks();
  drawCounts();
}

function drawWords() {
  document.documentElement.lang = state.language;
  for (const element of document.querySelectorAll("[data-word]")) element.textContent = word(element.dataset.word);
  for (const element of document.querySelectorAll("[data-label]")) element.ariaLabel = word(element.dataset.label);
  field("reason").placeholder = word("reason");
  field("section").replaceChildren(...data.sections.map((section) => new Option(word(section), section)));
}

function drawKeys() {
  const own = data.classes[part.class] ?? [];
  const option = (key) => new Option(data.keys[key]?.[state.language] ?? key, key);
  const group = (name, keys) => keys.length && make("optgroup", { label: word(name) }, ...keys.map(option));
  const all = new Set([...Object.keys(data.keys), ...part.items.map((one) => one.typed?.key).filter(Boolean)]);
  const others = [...all].filter((key) => !own.includes(key));
  const groups = [group("class_keys", own), group("other_keys", others)].filter(Boolean);
  field("key").replaceChildren(new Option(word("no_key"), ""), ...groups);
}

function addPin({ number = "", name = "", role = "" }) {
  const n = $("#pins").children.length;
  const input = (id, value, label) =>
    make("input", { name: id + n, value, ariaLabel: word(label), placeholder: word(label) });
  const roles = data.roles.map((each) => new Option(word(`role_${each}`), each, false, each === role));
  const choice = make("select", { name: `role${n}`, ariaLabel: word("role") }, new Option("", ""), ...roles);
  $("#pins").append(make("div", {}, input("number", number || `${n + 1}`, "pin"), input("name", name, "name"), choice));
}

/** A left-over line's words and unit. Its numbers are filled in only where all three stand there, in order. */
function guess(line = "") {
  const cells = line.split(line.includes("|") ? "|" : " ").map((text) => text.trim().replace(/[−–—]+|-+/g, "-"));
  const unit = Object.hasOwn(data.units, cells.at(-1)) ? cells.pop() : "";
  const numbers = [];
  while (cells.at(-1) === "-" || NUMBER.test(cells.at(-1))) numbers.unshift(cells.pop().replace(/^-$/, ""));
  const [min, typ, max] = numbers.length === BOUNDS.length ? numbers : [];
  const texts = cells.filter((text) => /\p{L}/u.test(text));
  const conditions = texts.filter((text, n) => /.[=≤≥<>]./.test(text) || (n && /\d\d/.test(text)));
  const label = texts.filter((text) => !conditions.includes(text)).join(" ");
  return { label, conditions: conditions.join("; "), unit, min, typ, max };
}

function fill(printed) {
  const [given] = answersTo(item);
  let values = given && given.table !== "waiver" ? given.typed : item.typed;
  if (item.kind === "left") {
    const open = openLines(item);
    const options = item.lines.map((text, n) => new Option(`${open.includes(`${n}`) ? "" : "✓ "}${text}`, n));
    const chosen = printed ?? open[0] ?? "0";
    const section = part.items
      .slice(0, part.items.indexOf(item))
      .findLast((one) => one.section && one.entry.page === item.entry.page)?.section;
    field("printed").replaceChildren(...options);
    field("printed").parentElement.hidden = !options.length;
    values = { printed: chosen, section: section ?? data.sections[0], ...guess(item.lines[chosen]) };
  }
  $("#pins").replaceChildren();
  for (const input of form.querySelectorAll("[name]:not([type])")) input.value = values[input.name] ?? "";
  for (const bound of BOUNDS) field(bound).placeholder = item.formulas?.[bound] ?? "";
  if (item.kind === "pins") {
    for (let n = 0; n < Math.max(values.pins.length + 1, item.count); n++) addPin(values.pins[n] ?? {});
  }
  filled = JSON.stringify(typed());
  check();
}

function drawForm() {
  const kind = item.derived ? "derived" : item.kind;
  for (const block of form.querySelectorAll("[data-for]")) block.hidden = !block.dataset.for.includes(kind);
  const given = answersTo(item);
  const hasNoPins = item.kind === "pins" && !item.typed.pins.length;
  const reasons = hasNoPins ? [word("no_pins")] : item.reasons.map(reasonText);
  const facts = [item.conditions, kind === "row" && item.cells.length && word("printed", item.cells.join(" │ "))];
  const notes = [...facts, ...(item.notes ?? []), item.derived && word("derived_why")].filter(Boolean);
  $("#subject").textContent = title(item);
  $("#why").replaceChildren(
    ...reasons.map((text) => make("p", { className: "doubt" }, text)),
    ...notes.map((text) => make("p", {}, text)),
  );
  $("#refuse").hidden = item.kind === "pins" && !hasNoPins;
  $("#refuse span").textContent = word(item.kind === "row" ? "reject" : "dismiss");
  $("#take-back").hidden = !given.length;
  $("#together").hidden = sharers().length < 2;
  $("#together span").textContent = word("together", sharers().length);
  field("together").checked = given.length ? given[0].parts.length > 1 : !item.alone;
  fill();
}

// Moving about

function select(one) {
  item = one;
  for (const old of document.querySelectorAll(".selected")) {
    old.classList.remove("selected");
    old.ariaSelected = null;
  }
  drawForm();
  const [row, ...onPage] = marks.get(item);
  for (const element of [row, ...onPage]) element.classList.add("selected");
  row.ariaSelected = true;
  row.scrollIntoView({ block: "nearest" });
  (onPage[0] ?? (item.kind === "pins" ? $("#datasheet > *") : null))?.scrollIntoView({ block: "nearest" });
  $("#rows").setAttribute("aria-activedescendant", row.id);
  $("#rows").focus({ preventScroll: true });
}

function show(owner, one) {
  part = owner;
  drawKeys();
  drawPart();
  select(one ?? part.items.find((each) => isOpen(each)) ?? part.items[0]);
}

function step(by) {
  select(part.items[part.items.indexOf(item) + by] ?? item);
}

const rotated = (list, first) => [...list.slice(list.indexOf(first) + 1), ...list.slice(0, list.indexOf(first) + 1)];

function nextDoubt() {
  const next = rotated(part.items, item).find((one) => isOpen(one));
  const owner = rotated(data.parts, part).find((other) => other.items.some((one) => isOpen(one, other)));
  if (next) select(next);
  else if (owner) show(owner);
  else {
    select(item);
    say(state.answers.length ? "all_done" : "");
  }
}

function switchPart(n) {
  const owner = data.parts.at(n % data.parts.length);
  show(owner, owner.shares.get(item.share) ?? owner.items.find((one) => one.name && title(one) === title(item)));
}

function edit() {
  const name = { left: "label", pins: "package" }[item.kind] ?? BOUNDS.find((bound) => field(bound).value) ?? "typ";
  field(name).focus();
  field(name).select();
}

function magnify(factor) {
  zoom = Math.min(4, Math.max(0.5, zoom * factor));
  $("#datasheet").style.setProperty("--zoom", zoom);
  marks.get(item)[1]?.scrollIntoView({ block: "center", inline: "center" });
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
  "]": () => switchPart(data.parts.indexOf(part) + 1),
  "[": () => switchPart(data.parts.indexOf(part) - 1),
  "+": () => magnify(1.25),
  "=": () => magnify(1.25),
  "-": () => magnify(0.8),
};

function actionFor({ key, target, ctrlKey, metaKey, altKey, isComposing }) {
  const name = key.toLowerCase();
  if (isComposing) return null;
  if (ctrlKey || metaKey || altKey) return name === "s" && !altKey ? save : null;
  if (name === "escape") return () => select(item);
  if (target.matches("form select") && name === "enter") return accept;
  if (target.matches("input, select") || (target.matches("button") && name === "enter")) return null;
  return target.matches("#datasheet") && name.startsWith("arrow") ? null : KEYS[name];
}

document.addEventListener("keydown", (event) => {
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  accept();
});
form.addEventListener("input", ({ target }) => {
  if (target.name === "printed") fill(target.value);
  if ($("#pins").lastChild?.contains(target)) addPin({});
  check();
});
$("#refuse").onclick = refuse;
$("#take-back").onclick = () => record(null);
$("#next").onclick = nextDoubt;
$("#save").onclick = save;
$("#zoom-in").onclick = KEYS["+"];
$("#zoom-out").onclick = KEYS["-"];
$("#part").onchange = ({ target }) => switchPart(target.selectedIndex);
$("#language").onclick = () => {
  state.language = state.language === "zh" ? "en" : "zh";
  store();
  drawWords();
  show(part, item);
};

$("#part").append(...data.parts.map(({ name }) => new Option(name)));
drawWords();
show(data.parts.find((owner) => owner.items.some((one) => isOpen(one, owner))) ?? part);
marks.get(item)[1]?.scrollIntoView({ block: "center" });
