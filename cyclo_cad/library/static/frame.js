// A frame's page: the pickers, the downloads, and the search for adapters.
"use strict";

const choice = byId("choice");
const { ratio, adapter, detail } = choice.elements;
const motorForm = byId("motor"); // null if the frame has no adapters
const adapterRows = [...document.querySelectorAll("[data-adapter]")];
const viewer = Viewer.on(byId("preview"));
const received = new Map(); // by model name; null while it loads

// The scripts in data/ call this.
function receiveModel(content) {
  received.set(content.name, content);
  showModel();
}

// The downloads appear together with the model's unconfirmed dimensions, never before them.
function showModel() {
  const model = data.models[adapter.value];
  const content = received.get(model.name);
  document.body.classList.toggle("loading", !content);
  if (!content) {
    if (!received.has(model.name)) load(`../${model.preview}`, () => received.delete(model.name));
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
  if (motorForm) showAdapters();
  showModel();
}

function showAdapters() {
  const readers = Object.fromEntries(Object.keys(MOTOR_SIZES).map((name) => [name, readMotorSize]));
  const { values: motor, faults } = readFields(motorForm, readers);
  const { shown, summary } = faults.length ? { shown: [], summary: faults.join(" ") } : searchAdapters(motor);
  byId("count").value = summary;
  byId("count").classList.toggle("fails", shown.every((fit) => fit.misses.length));
  for (const row of adapterRows) {
    const fit = shown.find(({ code }) => code === row.dataset.adapter);
    row.hidden = !fit;
    row.querySelector(".misfit").hidden = !fit?.misses.length;
    row.querySelector(".misfit td").textContent = fit?.misses.length ? `Does not fit: ${whyNot(fit)}.` : "";
    row.querySelector("button").setAttribute("aria-pressed", row.dataset.adapter === adapter.value);
  }
  const reason = adapter.value && whyNot(fitOf(adapter.value, motor));
  byId("misfit").textContent = reason && `${adapter.value} does not take your motor: ${reason}.`;
  byId("adapter-sizes").textContent = adapter.value && adapter.selectedOptions[0].text; // the picker may cut it short
}

const remember = () => toAddress([...new FormData(choice), ...(motorForm ? new FormData(motorForm) : [])]);

function choose() {
  complain("");
  remember();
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
  for (const input of motorForm?.querySelectorAll("input") ?? []) input.value = given.get(input.name) ?? "";
  complain(unknown.length ? `${data.frame} has no ${unknown.join(" and no ")}, which the address asks for. Check the choice below.` : "");
  showChoice();
}

if (motorForm) {
  follow(motorForm, () => {
    remember();
    showAdapters();
  });
  // Following the link would replace the choice in the address.
  byId("to-adapters").addEventListener("click", (event) => {
    event.preventDefault();
    byId("adapters").scrollIntoView();
    motorForm.elements.shaft.focus({ preventScroll: true });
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
saveFromFolder(["step", "dxf", "svg"].map(byId), () => `../${data.models[adapter.value].packed}`);
follow(choice, choose);
addEventListener("hashchange", restore);
restore();
