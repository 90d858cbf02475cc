// The ticked frames, side by side.
"use strict";

// A frame that fails the filters keeps its column, but no link: that would open a gearbox which fails them.
function comparisonHeading(entry, remove) {
  const button = html("button", { class: "quiet", "aria-label": `Remove ${entry.frame.name}` }, "Remove");
  button.addEventListener("click", () => remove(entry.frame));
  const fails = !entry.gearboxes.length;
  return html(
    "th", { scope: "col" },
    fails ? html("span", { class: "frame" }, sectionIcon(entry.frame), entry.frame.name) : frameLink(entry),
    fails && html("small", { class: "fails" }, "No ratio meets the filters"),
    html("div", {}, button),
  );
}

function drawComparison(table, entries, remove) {
  const cell = ({ frame, gearboxes }, content) =>
    gearboxes.length ? html("td", {}, content(frame, gearboxes)) : html("td", { class: "absent" }, content(frame, frame.gearboxes));
  const row = (heading, content) => html("tr", {}, html("th", { scope: "row" }, heading), entries.map((entry) => cell(entry, content)));
  const rows = [
    row("Ratios", (frame, gearboxes) => ratiosOf(gearboxes)),
    ...Object.keys(data.figures).map((name) => row(headingOf(name), (frame, gearboxes) => figure(frame, gearboxes, name))),
    row("Motor adapters", (frame) => String(frame.adapters.length || "none listed")),
  ];
  const headings = entries.map((entry) => comparisonHeading(entry, remove));
  table.replaceChildren(html("thead", {}, html("tr", {}, html("td"), headings)), html("tbody", {}, rows));
}
