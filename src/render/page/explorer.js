const [PASS, INCOMPLETE, NO_RESULT, FAIL] = [0, 1, 2, 3];
const TONES = ["Pass", "Incomplete", "NoResult", "Fail"];
const WORDS = ["PASS", "INCOMPLETE", "NO RESULT", "FAIL"];
const [MOST_BANDS, MOST_LISTED, MOST_CHOICES, OFFSET] = [120, 25, 200, 131072];
const { held, keys } = DATA;
const needed = Math.round(10 * DATA.needed);

// The packing is described in explorer.rs. Margins and peaks are in tenths of a degree.
const [outcome, verdict] = [0, 0].map(() => new Uint8Array(held));
const [margin, peak, number] = [0, 0, 0].map(() => new Int32Array(held));
{
  let at = 0;
  const take = (count) => {
    let value = 0;
    while (count--) {
      const code = DATA.digits.charCodeAt(at++);
      value = value * 64 + (code === 33 ? 92 : code) - 63;
    }
    return value;
  };
  for (let row = 0; row < held; row++) {
    outcome[row] = take(1);
    verdict[row] = TONES.indexOf(DATA.outcomes[outcome[row]][0]);
    margin[row] = take(3) - OFFSET;
    peak[row] = take(3) - OFFSET;
    number[row] = held === DATA.total ? row : take(5);
  }
}
for (const key of keys) {
  const { stride, words } = key;
  key.values = key.numbers ?? key.names;
  key.index = number.map((each, row) => (stride ? Math.floor(each / stride) % words.length : row));
}

const worse = (a, b) => (verdict[a] === verdict[b] ? margin[a] < margin[b] : verdict[a] > verdict[b]);
const better = (a, b) => verdict[a] !== NO_RESULT && (verdict[b] === NO_RESULT || worse(b, a));
const grouped = (count) => count.toLocaleString("en-GB");
const named = (key, value) => (key.numbers ? show(value) : value);
const valueOf = (key, row) => named(key, key.values[key.index[row]]);
const reasonOf = (row) => DATA.outcomes[outcome[row]][1];

function degrees(tenths, row) {
  if (verdict[row] === NO_RESULT) return "-";
  return (Math.abs(tenths[row]) >= OFFSET - 1 ? "beyond " : "") + (tenths[row] / 10).toFixed(1);
}

function describe(row) {
  const settings = keys.map((key) => `${key.label} = ${valueOf(key, row)}`).join("; ");
  const figures = `Peak ${degrees(peak, row)} ${DATA.peak_unit}, margin ${degrees(margin, row)} ${DATA.margin_unit}. `;
  return `Case ${number[row]}: ${WORDS[verdict[row]]}. ${settings}. ${verdict[row] === NO_RESULT ? "" : figures}${reasonOf(row)}`;
}

function choose(row) {
  const settings = () => keys.map((key) => ` --set ${key.before}${key.words[key.index[row]]}${key.after}`).join("");
  byId("chosen").textContent = row == null ? "No case matches." : describe(row);
  byId("command").textContent = row == null ? "" : DATA.command[0] + settings() + DATA.command[1];
  byId("copy").textContent = "Copy";
}

// Gives the key its controls, and `allows`, which tests one of its values.
function addFilter(key) {
  const input = (type, placeholder) => element("input", { type, placeholder, step: "any", onchange: update });
  const names = key.names && [...new Set(key.names)];
  if (!names) {
    key.controls = [input("number", "from"), input("number", "to")];
    key.filter = () => {
      const [low, high] = key.controls.map((control) => control.valueAsNumber);
      return (value) => !(value < low || value > high);
    };
  } else if (names.length <= MOST_CHOICES) {
    const options = names.map((name, i) => new Option(name, i));
    key.controls = [element("select", { onchange: update }, new Option("any", ""), ...options)];
    key.filter = (chosen = key.controls[0].value) => (name) => chosen === "" || name === names[chosen];
  } else {
    key.controls = [input("text", "contains")];
    key.filter = (part = key.controls[0].value) => (name) => name.includes(part);
  }
  byId("filters").append(element("label", {}, `${key.label} `, ...key.controls));
}

// Those that the keys' filters allow.
function matching() {
  let rows = number.map((_, row) => row);
  for (const { values, index, filter, controls } of keys) {
    if (controls.every((control) => control.value === "")) continue;
    const allowed = values.map(filter());
    rows = rows.filter((row) => allowed[index[row]]);
  }
  return rows;
}

// One side of the map: a band for each value that is present, or for each range of them if they are many.
function side(key, rows) {
  if (!key) return { label: "", bands: [{ label: "" }], of: () => 0 };
  const present = new Uint8Array(key.values.length);
  for (const row of rows) present[key.index[row]] = 1;
  const values = [...new Set(key.values.filter((_, i) => present[i]))];
  if (key.numbers) values.sort((a, b) => a - b);
  const most = key.scattered ? Math.max(6, Math.min(60, Math.round(Math.sqrt(rows.length / 4)))) : MOST_BANDS;
  const count = Math.min(values.length, most);
  const [low, width] = [values[0], (values.at(-1) - values[0]) / count];
  const ranged = key.numbers && count < values.length;
  const bands = Array.from({ length: count }, (_, i) => ({ label: ranged && show(+(low + (i + 0.5) * width).toPrecision(4)) }));
  const places = new Map();
  values.forEach((value, i) => {
    const place = Math.min(count - 1, Math.floor(ranged ? (value - low) / width : (i * count) / values.length));
    places.set(value, place);
    bands[place].label ||= named(key, value);
    bands[place].from ??= value;
    bands[place].to = value;
  });
  const placeOf = Int32Array.from(key.values, (value) => places.get(value));
  return { key, label: key.label, bands, of: (row) => placeOf[key.index[row]] };
}

function colour(kind, depth) {
  const shade = (hue) => `hsl(${hue} 70% ${86 - 42 * depth}%)`;
  return [shade(205), "#f2d45c", "#9aa0a6", shade(8)][kind];
}

let map, frame;
// It is drawn at the width that it has, so that its text is the same size on a phone.
function drawMap(box) {
  const { across, up, cells, ring } = map;
  const width = byId("map").clientWidth;
  const height = Math.max(320, Math.round(width / 2));
  const pen = Object.assign(byId("map"), { width: 2 * width, height: 2 * height }).getContext("2d");
  pen.font = "13px system-ui, sans-serif";
  const widest = ({ bands }, room) => Math.max(...bands.map(({ label }) => pen.measureText(clipped(pen, label, room)).width));
  const [left, right, top, bottom] = [Math.round(30 + widest(up, width / 4)), width - 4, 10, height - 50];
  frame = { width, left, right, top, bottom };
  const [columns, lines] = [across.bands.length, up.bands.length];
  const x = (i) => Math.round(left + (i * (right - left)) / columns);
  const y = (j) => Math.round(bottom - (j * (bottom - top)) / lines);
  const depth = (row) => Math.max(0, (margin[row] - needed) * (verdict[row] === FAIL ? -1 : 1));
  const deepest = [PASS, FAIL].map((kind) => cells.reduce((most, row) => (verdict[row] === kind ? Math.max(most, depth(row)) : most), 0));
  pen.scale(2, 2);
  cells.forEach((row, cell) => {
    if (row < 0) return;
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    pen.fillStyle = colour(verdict[row], depth(row) / (deepest[+(verdict[row] === FAIL)] || 1));
    pen.fillRect(x(i), y(j + 1), x(i + 1) - x(i), y(j) - y(j + 1));
    const parted = (other) => other >= 0 && (verdict[other] === PASS) !== (verdict[row] === PASS);
    if (i + 1 < columns && parted(cells[cell + 1])) pen.moveTo(x(i + 1), y(j)), pen.lineTo(x(i + 1), y(j + 1));
    if (j + 1 < lines && parted(cells[cell + columns])) pen.moveTo(x(i), y(j + 1)), pen.lineTo(x(i + 1), y(j + 1));
  });
  Object.assign(pen, { lineWidth: 2.5, lineCap: "square" }).stroke();
  if (ring != null) {
    pen.beginPath();
    pen.arc(x((ring % columns) + 0.5), y(Math.floor(ring / columns) + 0.5), 8, 0, 2 * Math.PI);
    pen.stroke();
  }
  Object.assign(pen, { lineWidth: 1, fillStyle: "#1c2128", textBaseline: "middle" });
  pen.strokeRect(left, top, right - left, bottom - top);
  if (box) pen.strokeRect(...box);
  const ticks = ({ bands }, most, draw) => bands.forEach((band, i) => i % Math.ceil(bands.length / most) || draw(band.label, i + 0.5));
  pen.textAlign = "right";
  ticks(up, (bottom - top) / 24, (label, j) => pen.fillText(clipped(pen, label, width / 4), left - 6, y(j)));
  pen.textAlign = "center";
  const room = Math.max(70, (right - left) / Math.min(columns, 8) - 8);
  const wide = widest(across, room);
  ticks(across, (right - left) / (wide + 8), (label, i) => {
    pen.fillText(clipped(pen, label, room), Math.min(x(i), width - wide / 2), bottom + 14);
  });
  pen.fillText(clipped(pen, across.label, right - left), (left + right) / 2, bottom + 38);
  pen.rotate(-Math.PI / 2);
  pen.fillText(clipped(pen, up.label, bottom - top), -(top + bottom) / 2, 9);

  const entry = (kind, words) => {
    const made = element("span", {}, words);
    made.style.background = `linear-gradient(90deg, ${colour(kind, 0)}, ${colour(kind, 0.6)})`;
    return cells.some((row) => verdict[row] === kind) ? [made] : [];
  };
  byId("key").replaceChildren(
    ...entry(PASS, `Pass: darkest at a margin of ${(needed + deepest[0]) / 10} ${DATA.margin_unit}`),
    ...entry(FAIL, deepest[1] ? `Fail: darkest at ${deepest[1] / 10} ${DATA.margin_unit} ${needed ? "short of the margin" : "above the limit"}` : "Fail"),
    ...entry(INCOMPLETE, "Incomplete"),
    ...entry(NO_RESULT, "A case has no result"),
    ...(ring == null ? [] : [element("span", {}, "Ring: the design named above")]),
  );
}

// The end of a long name says more than its start. A number is never cut.
function clipped(pen, label, room) {
  if (!isNaN(label)) return label;
  let shown = label;
  for (let keep = Math.min(label.length - 1, 200); keep > 0 && pen.measureText(shown).width > room; keep--) shown = `…${label.slice(-keep)}`;
  return shown;
}

let margins;
function drawMargins(across, rows) {
  plots.delete(margins);
  margins?.destroy();
  margins = null;
  const [least, most] = [0, 0].map(() => across.bands.map(() => null));
  for (const row of rows) {
    if (verdict[row] === NO_RESULT) continue;
    const [i, value] = [across.of(row), margin[row] / 10];
    least[i] = Math.min(least[i] ?? value, value);
    most[i] = Math.max(most[i] ?? value, value);
  }
  if (!rows.length) return;
  const label = (i) => across.bands[i]?.label ?? "";
  const pen = (name, stroke) => ({ label: name, stroke, ...(across.key.names && { paths: () => null, points: { show: true, size: 9, fill: stroke } }) });
  margins = plot(byId("margins"), {
    x: across.label,
    y: `Margin (${DATA.margin_unit})`,
    height: 260,
    padding: [12, 40, 0, 0],
    series: [pen("Least margin", COLOURS[1]), pen("Greatest margin", COLOURS[0]), limitSeries(needed ? "Margin needed" : "Limit", ALARM)],
    data: [least.map((_, i) => i), least, most, least.map(() => needed / 10)],
    xAxis: { incrs: [1, 2, 5, 10, 20, 50], space: 90, values: (_, ticks) => ticks.map((i) => clipped(byId("map").getContext("2d"), label(i), 84)) },
    xValue: (_, i) => label(i) || "-",
  });
}

function listCases(rows) {
  const worst = [];
  for (const row of rows) {
    if (worst.length === MOST_LISTED && !worse(row, worst.at(-1))) continue;
    const place = worst.findIndex((other) => worse(row, other));
    worst.splice(place < 0 ? worst.length : place, 0, row);
    if (worst.length > MOST_LISTED) worst.pop();
  }
  const headings = ["Case", "Verdict", `Margin (${DATA.margin_unit})`, `Peak (${DATA.peak_unit})`, ...keys.map((key) => key.label), "Reason"];
  // A dotted key may break after its dots.
  const broken = (text) => text.split(/(?<=[._])/).flatMap((part) => [part, element("wbr", {})]);
  const line = (row) => {
    const texts = [number[row], WORDS[verdict[row]], degrees(margin, row), degrees(peak, row), ...keys.map((key) => valueOf(key, row))];
    const cells = texts.map((text, i) => element("td", { className: i === 1 && verdict[row] !== PASS ? "over" : "" }, text));
    const onclick = () => (choose(row), byId("chosen").scrollIntoView({ block: "nearest" }));
    const onkeydown = (event) => event.key === "Enter" && onclick();
    return element("tr", { onclick, onkeydown, tabIndex: 0 }, ...cells, element("td", { title: reasonOf(row) }, reasonOf(row)));
  };
  byId("cases").replaceChildren(
    element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", {}, ...broken(heading))))),
    element("tbody", {}, ...worst.map(line)),
  );
  choose(worst[0]);
}

// Each design's worst case in each cell. A design's rows follow each other.
function governing(rows, cellOf) {
  const [found, places] = [[], new Map()];
  let design = -1;
  for (const row of rows) {
    const [own, cell] = [Math.floor(number[row] / DATA.duties), cellOf(row)];
    if (own !== design) (design = own), places.clear();
    if (!places.has(cell)) places.set(cell, found.push(row) - 1);
    else if (worse(row, found[places.get(cell)])) found[places.get(cell)] = row;
  }
  return found;
}

function update() {
  const shown = +byId("show").value;
  const [allowed, isShown] = [matching(), (row) => (shown >> verdict[row]) & 1];
  const rows = allowed.filter(isShown);
  const [across, up] = ["across", "up"].map((id) => side(keys[byId(id).value], DATA.duties ? allowed : rows));
  const cellOf = (row) => up.of(row) * across.bands.length + across.of(row);
  const cells = new Int32Array(across.bands.length * up.bands.length).fill(-1);
  const counts = [0, 0, 0, 0];
  const mapped = DATA.duties ? governing(allowed, cellOf).filter(isShown) : rows;
  for (const row of mapped) {
    const cell = cellOf(row);
    if (cells[cell] < 0 || (DATA.duties ? better : worse)(row, cells[cell])) cells[cell] = row;
  }
  for (const row of rows) counts[verdict[row]]++;
  const kinds = ["pass", "incomplete", "without a result", "fail"].map((word, i) => counts[i] && `${grouped(counts[i])} ${word}`);
  byId("count").textContent = `${grouped(rows.length)} of ${grouped(held)} cases match${rows.length ? ": " : ""}${kinds.filter(Boolean).join(", ")}.`;
  const choice = allowed.find((row) => number[row] === DATA.choice);
  map = { across, up, cells, ring: choice == null ? null : cellOf(choice) };
  drawMap();
  drawMargins(across, mapped);
  listCases(rows);
}

function pointed(event) {
  const { width, left, right, top, bottom } = frame;
  const [x, y] = [event.offsetX, event.offsetY].map((offset) => (offset * width) / byId("map").clientWidth);
  const band = (share, { bands }) => Math.max(0, Math.min(bands.length - 1, Math.floor(share * bands.length)));
  const [i, j] = [band((x - left) / (right - left), map.across), band((bottom - y) / (bottom - top), map.up)];
  return { x, y, i, j, row: map.cells[j * map.across.bands.length + i] };
}

// Zooming sets the filters of numeric keys, so that the counts and the list follow the map.
function zoom({ key, bands }, a, b) {
  const inside = bands.slice(Math.min(a, b), Math.max(a, b) + 1).filter((band) => band.from != null);
  if (key?.numbers && inside.length) [key.controls[0].value, key.controls[1].value] = [inside[0].from, inside.at(-1).to];
}

function clear(some) {
  for (const key of some) key?.controls.forEach((control) => (control.value = ""));
  update();
}

let start;
Object.assign(byId("map"), {
  onmousedown: (event) => (start = pointed(event)),
  onmousemove: (event) => {
    const { x, y, row } = pointed(event);
    byId("readout").textContent = row >= 0 ? describe(row) : "";
    if (start) drawMap([start.x, start.y, x - start.x, y - start.y]);
  },
  onmouseup: (event) => {
    const [from, to] = [start, pointed(event)];
    start = null;
    if (from && Math.hypot(to.x - from.x, to.y - from.y) > 8) {
      zoom(map.across, from.i, to.i);
      zoom(map.up, from.j, to.j);
      return update();
    }
    drawMap();
    if (to.row >= 0) choose(to.row);
  },
  onmouseleave: () => start && ((start = null), drawMap()),
  ondblclick: () => clear([map.across.key, map.up.key]),
});
byId("reset").onclick = () => ((byId("show").selectedIndex = 0), clear(keys));
byId("copy").onclick = () => {
  // Unlike the clipboard interface, this needs no permission in a local file.
  getSelection().selectAllChildren(byId("command"));
  byId("copy").textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
};

addEventListener("resize", () => drawMap());
keys.forEach(addFilter);
const varied = [...keys.keys()].filter((i) => keys[i].values.some((value) => value !== keys[i].values[0]));
varied.sort((a, b) => keys[a].is_duty - keys[b].is_duty);
if (DATA.duties) byId("rule").textContent = `Each cell shows the best of its ${DATA.duties > 1 ? "designs, in that design's worst duty" : "cases"}.`;
for (const id of ["across", "up"]) byId(id).append(...keys.map((key, i) => new Option(key.label, i)));
byId("up").append(new Option("none", -1));
// Keys that move together would fill only a diagonal.
const apart = varied.find((i) => keys[i].stride !== keys[varied[0]].stride);
[byId("across").value, byId("up").value] = [varied[0] ?? 0, apart ?? varied[1] ?? -1];
for (const id of ["across", "up", "show"]) byId(id).onchange = update;
update();
if (number.includes(DATA.choice)) choose(number.indexOf(DATA.choice));
