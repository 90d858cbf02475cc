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

// NaN unless the text is one plain number. "1,500" could mean two, so it is none.
function numberIn(text) {
  const digits = text.replace(/(\d)[\s'’](?=\d{3}\b)/g, "$1").trim();
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits) || !/^(\d+[.,]?\d*|[.,]\d+)$/.test(digits)) return NaN;
  return Number(digits.replace(",", "."));
}

// The field's number, or null if it is empty. A field that cannot be read is marked, and gives NaN.
function numberOf(input) {
  const number = input.value.trim() ? numberIn(input.value) : null;
  input.setAttribute("aria-invalid", Number.isNaN(number));
  return number;
}

function unreadable(form) {
  const input = form.querySelector("[aria-invalid=true]");
  return input && `Cannot read “${input.value}”. Type a plain number, such as 1500 or 12.5.`;
}

const fromAddress = () => new URLSearchParams(location.hash.slice(1));

function toAddress(entries) {
  const given = new URLSearchParams([...entries].filter(([, value]) => value));
  history.replaceState(null, "", `#${given}`);
}

// Calls `update` whenever a field changes, and leaves the page where it is on Enter.
function follow(form, update) {
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(update));
}
