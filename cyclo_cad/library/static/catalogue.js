// The catalogue page: filters, the table of frames, and the comparison.
"use strict";

const COLOURS = ["#0b62a4", "#d9730d", "#178a6b", "#8b4fb3", "#c23b5a", "#55616d", "#9a8400"];
const COLUMNS = ["rated_torque_nm", "peak_torque_nm", "moment_nm", "outer_diameter", "through_bore", "mass_kg"];
const AT_LEAST = { torque: "rated_torque_nm", peak: "peak_torque_nm", moment: "moment_nm", bore: "through_bore" };

const form = byId("filters");
const seriesNames = [...new Set(data.frames.map((frame) => frame.series))];
const colourOf = (series) => COLOURS[seriesNames.indexOf(series) % COLOURS.length];
const squeezed = (code) => code.normalize("NFKC").toUpperCase().replace(",", ".").replace(/[^A-Z0-9.]/g, "");
let compared = new Set();
let order = { column: null, sign: 1 };

function ratioRange(input) {
  const ends = input.value.trim() ? input.value.replace(/^\s*1\s*:|:\s*1\s*$/, "").split(/[-–]|\.\.|to/) : ["", ""];
  const open = [0, Infinity];
  const range = ends.length === 2 ? ends.map((end, at) => (end.trim() ? numberIn(end) : open[at])) : [0, 0].fill(numberIn(ends.join("-")));
  input.setAttribute("aria-invalid", range.some(Number.isNaN));
  return range;
}

// Each ratio is tested by itself, since ratings depend on it. A figure that is not printed meets no limit.
function chosenTest() {
  const fields = form.elements;
  const minimums = Object.entries(AT_LEAST).map(([field, name]) => [name, numberOf(fields[field])]);
  const [largest, [lowRatio, highRatio]] = [numberOf(fields.diameter), ratioRange(fields.ratio)];
  const code = squeezed(fields.name.value).replace(/(\d)([A-Z]\d\d[A-Z])?(KEEPOUT)?$/, "$1"); // or a part number
  return (frame, { ratio, values }) =>
    squeezed(frame.name + ratio).includes(code) &&
    [frame.series, ""].includes(fields.series.value) &&
    ratio >= lowRatio && ratio <= highRatio &&
    (largest === null || values.outer_diameter <= largest) &&
    minimums.every(([name, least]) => least === null || values[name] >= least);
}

const valuesOf = (gearboxes, name) => gearboxes.map((gearbox) => gearbox.values[name]).filter((value) => value !== undefined);

// The figure, or its range over the ratios, with a tag unless it is printed.
function figure(frame, gearboxes, name) {
  const values = valuesOf(gearboxes, name);
  if (!values.length) return [html("span", { class: "absent" }, "–")];
  const provenance = gearboxes.map((gearbox) => gearbox.unconfirmed[name]).find(Boolean);
  return [
    [...new Set([Math.min(...values), Math.max(...values)])].join("–"),
    provenance && " ",
    provenance && html("span", { class: `tag ${provenance}` }, provenance),
    name === "rated_torque_nm" && frame.ratingSpeed && html("small", {}, `at ${frame.ratingSpeed}`),
    values.length < gearboxes.length && html("small", {}, "not at every ratio"),
  ];
}

const pageOf = (frame, gearboxes) => frame.page + (gearboxes.length < frame.gearboxes.length ? `#ratio=${gearboxes[0].ratio}` : "");
const ratiosOf = (gearboxes) => gearboxes.map((gearbox) => gearbox.ratio).join(", ");
const headingOf = (name) => `${data.figures[name].label}, ${data.figures[name].unit}`;

function frameLink(frame, gearboxes) {
  const paths = frame.section.parts.map((part) => svg("path", { d: part.path, fill: part.colour }));
  const icon = svg("svg", { viewBox: frame.section.box, "aria-hidden": true }, paths);
  return html("a", { class: "frame", href: pageOf(frame, gearboxes) }, icon, frame.name);
}

function frameRow({ frame, gearboxes }) {
  const tick = html("input", { type: "checkbox", "aria-label": `Compare ${frame.name}` });
  tick.checked = compared.has(frame.name);
  tick.addEventListener("change", () => {
    compared[tick.checked ? "add" : "delete"](frame.name);
    showComparison();
    remember();
  });
  return html(
    "tr", {},
    html("td", { class: "tick" }, html("label", {}, tick)),
    html("th", { scope: "row" }, frameLink(frame, gearboxes)),
    COLUMNS.map((name) => html("td", { "data-label": headingOf(name) }, figure(frame, gearboxes, name))),
    html("td", { "data-label": "Ratios", class: "ratios" }, ratiosOf(gearboxes)),
  );
}

function sortingHeading(name) {
  const button = html("button", {}, data.figures[name].label, html("small", {}, data.figures[name].unit));
  const heading = html("th", { scope: "col" }, button);
  button.addEventListener("click", () => {
    order = { column: name, sign: order.column === name ? -order.sign : 1 };
    for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
    showFrames();
  });
  return heading;
}

function sortKey({ gearboxes }) {
  const values = valuesOf(gearboxes, order.column);
  return values.length ? order.sign * Math.max(...values) : Number.MAX_VALUE;
}

function chartPoint({ frame, gearboxes }) {
  const shown = gearboxes.length ? gearboxes : frame.gearboxes;
  const [x, y] = ["outer_diameter", "rated_torque_nm"].map((name) => Math.max(...valuesOf(shown, name)));
  const label = `${frame.name}: ${y} Nm at ${frame.ratingSpeed}, ${x} mm`;
  return { x, y, label, colour: colourOf(frame.series), page: pageOf(frame, shown), matches: gearboxes.length > 0 };
}

function matches() {
  const test = chosenTest();
  return data.frames.map((frame) => ({ frame, gearboxes: frame.gearboxes.filter((gearbox) => test(frame, gearbox)) }));
}

function showChart() {
  drawChart(byId("chart"), matches().map(chartPoint).filter((point) => point.x > 0 && point.y > 0));
}

function showFrames() {
  const found = matches().filter((entry) => entry.gearboxes.length).sort((first, second) => sortKey(first) - sortKey(second));
  byId("frames").tBodies[0].replaceChildren(...found.map(frameRow));
  byId("nothing").hidden = found.length > 0;
  byId("count").value = unreadable(form) || `${found.length} of ${data.frames.length} frames`;
  showChart();
}

function showComparison() {
  const frames = data.frames.filter((frame) => compared.has(frame.name));
  const row = (heading, cell) => html("tr", {}, html("th", { scope: "row" }, heading), frames.map((frame) => html("td", {}, cell(frame))));
  const headings = frames.map((frame) => html("th", { scope: "col" }, frameLink(frame, frame.gearboxes)));
  const rows = [
    row("Ratios", (frame) => ratiosOf(frame.gearboxes)),
    ...Object.keys(data.figures).map((name) => row(headingOf(name), (frame) => figure(frame, frame.gearboxes, name))),
    row("Motor adapters", (frame) => String(frame.adapters || "none listed")),
  ];
  const panel = byId("comparison");
  panel.querySelector("table").replaceChildren(html("thead", {}, html("tr", {}, html("td"), headings)), html("tbody", {}, rows));
  panel.hidden = byId("to-comparison").hidden = !frames.length;
  byId("to-comparison").textContent = `Compare ${frames.length} side by side`;
}

function remember() {
  toAddress([...new FormData(form), ["compare", [...compared].join(" ")]]);
}

function restore() {
  const given = fromAddress();
  if (!given.has("downloads")) {
    for (const field of form.querySelectorAll("[name]")) field.value = given.get(field.name) ?? "";
    if (form.elements.series.selectedIndex < 0) form.elements.series.value = "";
    compared = new Set(given.get("compare")?.split(" "));
  }
  showFrames();
  showComparison();
}

const plainHeading = (text) => html("th", { scope: "col" }, text);
byId("frames").tHead.append(html("tr", {}, html("td"), plainHeading("Frame"), COLUMNS.map(sortingHeading), plainHeading("Ratios")));
byId("legend").append(...seriesNames.map((series) => swatch(colourOf(series), series)));
byId("to-comparison").addEventListener("click", () => byId("comparison").focus());
byId("clear-comparison").addEventListener("click", () => {
  compared.clear();
  remember();
  restore();
  byId("frames").querySelector("input")?.focus({ preventScroll: true });
});
follow(form, () => {
  showFrames();
  remember();
});
addEventListener("hashchange", restore);
addEventListener("resize", showChart);
restore();
