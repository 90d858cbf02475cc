// A frame's page: the pickers, the downloads, and the search for adapters.
"use strict";

const choice = byId("choice");
const { ratio, adapter, detail } = choice.elements;
const adapterRows = [...document.querySelectorAll("[data-adapter]")];
const viewer = Viewer.on(byId("preview"));
const received = new Map(); // by model name; null while it loads
const wanted = new Set(); // paths of the files that are being downloaded from a folder

// The scripts in data/ call this and receiveFiles.
function receiveModel(content) {
  received.set(content.name, content);
  showModel();
}

function complain(message) {
  byId("problem").textContent = message;
  byId("problem").hidden = !message;
}

function load(path, onError = () => {}) {
  const script = html("script", { src: `../${path}` });
  script.addEventListener("error", () => {
    onError();
    complain(`${path} could not be loaded. Reload the page, or have the library built again.`);
  });
  document.body.append(script);
}

// From a folder, a browser ignores a link's `download` and shows the file. So a script brings the file, packed.
function downloadFromFolder(event) {
  event.preventDefault();
  wanted.add(event.currentTarget.getAttribute("href").replace("../", ""));
  load(data.models[adapter.value].packed);
}

async function receiveFiles(files) {
  for (const [path, packed] of Object.entries(files)) {
    if (!wanted.delete(path)) continue;
    const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const content = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).blob();
    const file = new Blob([content], { type: "application/octet-stream" });
    html("a", { href: URL.createObjectURL(file), download: path.split("/").pop() }).click();
  }
}

// The downloads appear together with the model's unconfirmed dimensions, never before them.
function showModel() {
  const model = data.models[adapter.value];
  const content = received.get(model.name);
  document.body.classList.toggle("loading", !content);
  if (!content) {
    if (!received.has(model.name)) load(model.preview, () => received.delete(model.name));
    received.set(model.name, null);
    return;
  }
  const { solids, warning } = content.details[detail.value];
  const step = detail.value === "mounting" ? model.step : model.keep_out;
  byId("unconfirmed").innerHTML = warning;
  byId("dimensions").innerHTML = content.dimensions;
  for (const [id, path] of Object.entries({ step, dxf: model.dxf, svg: model.svg, "open-drawing": model.svg })) byId(id).href = `../${path}`;
  byId("drawing").src = `../${model.svg}`;
  byId("file-name").textContent = step.split("/").pop();
  byId("downloads").hidden = false;
  byId("parts").replaceChildren(...solids.map((solid) => swatch(solid.colour, solid.name.replace("_", "-"))));
  viewer?.show(solids);
}

function showChoice() {
  const partNumber = [data.frame, ratio.value, adapter.value].filter(Boolean).join("-");
  byId("part-number").textContent = partNumber;
  document.title = document.title.replace(/^\S+/, partNumber);
  for (const panel of document.querySelectorAll("[data-ratio]")) panel.hidden = panel.dataset.ratio !== ratio.value;
  for (const row of adapterRows) row.querySelector("button").setAttribute("aria-pressed", row.dataset.adapter === adapter.value);
  showModel();
}

function choose() {
  complain("");
  toAddress(new FormData(choice));
  showChoice();
}

// An address that names something this frame lacks must not pass silently for another part.
function restore() {
  const given = fromAddress();
  const unknown = [];
  for (const field of [ratio, adapter, detail]) {
    const asked = given.get(field.name);
    const at = [...field.options].findIndex((option) => option.value.toUpperCase() === asked?.toUpperCase());
    field.selectedIndex = Math.max(at, 0);
    if (asked && at < 0) unknown.push(`${field.name} “${asked.slice(0, 40)}”`);
  }
  complain(unknown.length ? `${data.frame} has no ${unknown.join(" and no ")}, which the address asks for. Check the choice below.` : "");
  showChoice();
}

function searchAdapters() {
  const motor = [...byId("motor").querySelectorAll("input")].map((input) => [input.name, numberOf(input)]).filter(([, size]) => size !== null);
  let [fitting, undecided] = [0, 0];
  for (const row of adapterRows) {
    const ranges = data.adapters[row.dataset.adapter];
    row.hidden = !motor.every(([name, size]) => (ranges[name] ? size >= ranges[name][0] && size <= ranges[name][1] : size > 0));
    if (row.hidden) continue;
    if (motor.every(([name]) => ranges[name])) fitting += 1;
    else undecided += 1;
  }
  const found = motor.length ? `${fitting} of ${adapterRows.length} adapters match` : `${fitting} adapters`;
  byId("count").value = unreadable(byId("motor")) || found + (undecided ? `; for ${undecided} more, the size is not printed` : "");
}

if (adapterRows.length) {
  follow(byId("motor"), searchAdapters);
  searchAdapters();
  // Following the link would replace the choice in the address.
  byId("to-adapters").addEventListener("click", (event) => {
    event.preventDefault();
    byId("adapters").scrollIntoView();
    byId("motor").elements.shaft.focus({ preventScroll: true });
  });
}
for (const row of adapterRows) {
  row.querySelector("button").addEventListener("click", () => {
    adapter.value = row.dataset.adapter;
    choose();
    adapter.focus();
  });
}
if (viewer) {
  byId("reset-view").addEventListener("click", () => viewer.reset());
  byId("spin").addEventListener("click", ({ target }) => {
    viewer.spin(!viewer.controls.autoRotate);
    target.setAttribute("aria-pressed", viewer.controls.autoRotate);
  });
} else {
  for (const id of ["preview", "spin", "reset-view", "no-preview"]) byId(id).toggleAttribute("hidden");
}
if (location.protocol === "file:") {
  for (const id of ["step", "dxf", "svg"]) byId(id).addEventListener("click", downloadFromFolder);
}
follow(choice, choose);
addEventListener("hashchange", restore);
restore();
