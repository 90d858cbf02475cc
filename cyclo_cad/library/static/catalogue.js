// The catalogue page: the filters, the table of frames, and the address that holds them.
"use strict";

const COLOURS = ["#0b62a4", "#d9730d", "#178a6b", "#8b4fb3", "#c23b5a", "#55616d", "#9a8400"];
const COLUMNS = ["rated_torque_nm", "peak_torque_nm", "moment_nm", "outer_diameter", "through_bore", "mass_kg"];
const AT_LEAST = { torque: "rated_torque_nm", peak: "peak_torque_nm", moment: "moment_nm", bore: "through_bore" };
const READERS = { torque: readNumber, peak: readNumber, moment: readNumber, diameter: readNumber, bore: readNumber, ratio: readRatios };
const PLACES = ["top", "downloads"]; // the masthead's links, which keep the search

const form = byId("filters");
const sorting = byId("sort"); // a column's name, with a minus for the largest first
const seriesNames = [...new Set(data.frames.map((frame) => frame.series))];
const colourOf = (series) => COLOURS[seriesNames.indexOf(series) % COLOURS.length];
let compared = new Set();
let lastSearch = storedSearch();

// Each ratio is tested by itself, since ratings depend on it. A figure that is not printed meets no limit.
function meets({ ratio, values }, limits) {
  const [lowRatio, highRatio] = limits.ratio ?? [0, Infinity];
  return (
    ratio >= lowRatio && ratio <= highRatio &&
    (limits.diameter === undefined || values.outer_diameter <= limits.diameter) &&
    Object.entries(AT_LEAST).every(([field, name]) => limits[field] === undefined || values[name] >= limits[field])
  );
}

// An entry for every frame. The type code and the series decide only what is listed, so frames from two searches compare.
function search() {
  const { values: limits, faults } = readFields(form, READERS);
  const { parts, fault } = findParts(data.frames, form.elements.name.value);
  const entries = data.frames.map((frame) => {
    const part = parts.get(frame) ?? { gearboxes: frame.gearboxes };
    const gearboxes = faults.length ? [] : part.gearboxes.filter((gearbox) => meets(gearbox, limits));
    const listed = gearboxes.length > 0 && parts.has(frame) && [frame.series, ""].includes(form.elements.series.value);
    return { ...part, frame, gearboxes, listed };
  });
  return { entries, faults: fault ? [fault, ...faults] : faults };
}

function frameRow(entry) {
  const { frame, gearboxes, adapter } = entry;
  const tick = html("input", { type: "checkbox", "aria-label": `Compare ${frame.name}` });
  tick.checked = compared.has(frame.name);
  tick.addEventListener("change", () => {
    if (tick.checked) compared.add(frame.name);
    else compared.delete(frame.name);
    showComparison(search().entries);
    remember();
  });
  return html(
    "tr", {},
    html("td", { class: "tick" }, html("label", {}, tick)),
    html("th", { scope: "row" }, frameLink(entry), adapter && html("small", {}, `with adapter ${adapter}`)),
    COLUMNS.map((name) => html("td", { "data-label": headingOf(name) }, figure(frame, gearboxes, name))),
    html("td", { "data-label": "Ratios", class: "ratios" }, ratiosOf(gearboxes)),
  );
}

function sortingHeading(name) {
  const button = html("button", {}, data.figures[name].label, html("small", {}, data.figures[name].unit));
  button.addEventListener("click", () => {
    sorting.value = sorting.value === name ? `-${name}` : name;
    update();
  });
  return html("th", { scope: "col", "data-column": name }, button);
}

function sortingOptions(name) {
  const { label } = data.figures[name];
  return [html("option", { value: name }, `${label}, smallest first`), html("option", { value: `-${name}` }, `${label}, largest first`)];
}

function showFrames(entries) {
  const [column, descending] = [sorting.value.replace("-", ""), sorting.value.startsWith("-")];
  const key = ({ gearboxes }) => {
    const values = valuesOf(gearboxes, column);
    return values.length ? (descending ? -1 : 1) * Math.max(...values) : Number.MAX_VALUE;
  };
  byId("frames").tBodies[0].replaceChildren(...entries.sort((first, second) => key(first) - key(second)).map(frameRow));
  for (const heading of document.querySelectorAll("[data-column]")) {
    if (heading.dataset.column === column) heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
    else heading.removeAttribute("aria-sort");
  }
}

function chartPoint(entry) {
  const { frame, listed } = entry;
  const shown = listed ? entry.gearboxes : frame.gearboxes;
  const [x, y] = ["outer_diameter", "rated_torque_nm"].map((name) => Math.max(...valuesOf(shown, name)));
  // The dot stands at the highest rating, so it opens a ratio that has it.
  const page = pageOf({ ...entry, gearboxes: y > 0 ? shown.filter(({ values }) => values.rated_torque_nm === y) : shown });
  return { x, y, page, label: `${frame.name}: ${y} Nm at ${frame.ratingSpeed}, ${x}\u00a0mm`, colour: colourOf(frame.series), listed };
}

function showChart(entries) {
  drawChart(byId("chart"), byId("group"), entries.map(chartPoint).filter((point) => point.x > 0 && point.y > 0));
}

function showComparison(entries) {
  const ticked = entries.filter(({ frame }) => compared.has(frame.name));
  drawComparison(byId("comparison").querySelector("table"), ticked, (frame) => untick([frame.name]));
  byId("comparison").hidden = byId("to-comparison").hidden = !ticked.length;
  byId("to-comparison").textContent = `Compare ${ticked.length} side by side`;
  const box = byId("comparison").querySelector(".scroll");
  byId("more-columns").hidden = box.scrollWidth <= box.clientWidth;
}

function untick(names) {
  for (const name of names) compared.delete(name);
  update();
  const next = byId("comparison").hidden ? byId("frames").querySelector("input") : byId("comparison");
  next?.focus({ preventScroll: true });
}

function update() {
  const { entries, faults } = search();
  const listed = entries.filter((entry) => entry.listed);
  showFrames(listed);
  showChart(entries);
  showComparison(entries);
  byId("count").value = faults.join(" ") || `${listed.length} of ${entries.length} frames`;
  byId("count").classList.toggle("fails", faults.length > 0);
  byId("nothing").textContent = faults.join(" ") || "No frame meets all the filters.";
  byId("nothing").hidden = listed.length > 0;
  remember();
}

// The tab keeps the search too, for the masthead's links on other pages. A browser may forbid that.
function remember() {
  const entries = [...new FormData(form), ["sort", sorting.value], ["compare", [...compared].join(" ")]];
  toAddress(entries);
  lastSearch = fragmentOf(entries);
  try {
    sessionStorage.setItem(location.pathname, lastSearch);
  } catch {}
}

function storedSearch() {
  try {
    return sessionStorage.getItem(location.pathname) ?? "";
  } catch {
    return "";
  }
}

function restore() {
  const place = PLACES.find((id) => location.hash === `#${id}`);
  const given = place ? new URLSearchParams(lastSearch) : fromAddress();
  for (const field of [...form.querySelectorAll("[name]"), sorting]) {
    field.value = given.get(field.name) ?? "";
    if (field.selectedIndex < 0) field.value = "";
  }
  compared = new Set(given.get("compare")?.split(" "));
  update();
  if (place) byId(place).scrollIntoView();
}

const plainHeading = (text) => html("th", { scope: "col" }, text);
byId("frames").tHead.append(html("tr", {}, html("td"), plainHeading("Frame"), COLUMNS.map(sortingHeading), plainHeading("Ratios")));
sorting.append(...COLUMNS.flatMap(sortingOptions));
sorting.addEventListener("change", update);
byId("legend").append(...seriesNames.map((series) => swatch(colourOf(series), series)));
byId("to-comparison").addEventListener("click", () => byId("comparison").focus());
byId("clear-comparison").addEventListener("click", () => untick([...compared]));
saveFromFolder(document.querySelectorAll(".manifest"), () => data.manifests);
follow(form, update);
addEventListener("hashchange", restore);
// A phone's address bar changes the height as the page scrolls, so only the width counts.
let width = innerWidth;
addEventListener("resize", () => {
  if (innerWidth === width) return;
  width = innerWidth;
  const { entries } = search();
  showChart(entries);
  showComparison(entries);
});
restore();
