// What both pages use. These are classic scripts: a page opened from a folder may not load modules.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter(Boolean));
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function swatch(colour, label) {
  return html("span", { class: "swatch" }, svg("svg", { viewBox: "0 0 2 2" }, svg("circle", { cx: 1, cy: 1, r: 1, fill: colour })), label);
}

const fromAddress = () => new URLSearchParams(location.hash.slice(1));
const fragmentOf = (entries) => String(new URLSearchParams(entries.filter(([, value]) => value)));
const toAddress = (entries) => history.replaceState(null, "", `#${fragmentOf(entries)}`);

// Calls `update` whenever a field changes, and leaves the page where it is on Enter.
function follow(form, update) {
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(update));
}
