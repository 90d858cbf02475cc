// How the catalogue page shows a frame and its figures. An entry is a frame with those of its gearboxes that are wanted.
"use strict";

const valuesOf = (gearboxes, name) => gearboxes.map((gearbox) => gearbox.values[name]).filter((value) => value !== undefined);
const ratiosOf = (gearboxes) => gearboxes.map((gearbox) => gearbox.ratio).join(", ");
const headingOf = (name) => `${data.figures[name].label}, ${data.figures[name].unit}`;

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

function pageOf({ frame, gearboxes, adapter, detail }) {
  const ratio = gearboxes.length < frame.gearboxes.length ? gearboxes[0].ratio : "";
  const choice = fragmentOf(Object.entries({ ratio, detail, adapter }));
  return choice ? `${frame.page}#${choice}` : frame.page;
}

function sectionIcon(frame) {
  const paths = frame.section.parts.map((part) => svg("path", { d: part.path, fill: part.colour }));
  return svg("svg", { viewBox: frame.section.box, "aria-hidden": true }, paths);
}

const frameLink = (entry) => html("a", { class: "frame", href: pageOf(entry) }, sectionIcon(entry.frame), entry.frame.name);
