// Rated torque against outer diameter, with a point for each frame.
"use strict";

const [DOT_RADIUS, GROUP_RADIUS] = [4.5, 8.5];
const radiusOf = ({ points }) => (points.length > 1 ? GROUP_RADIUS : DOT_RADIUS);

// Joins marks that would overlap, the closest first. Moving them apart would show figures that no frame has.
function joinMarks(marks) {
  const pairs = marks.flatMap((first, at) => marks.slice(at + 1).map((second) => [first, second]));
  const distance = ([first, second]) => Math.hypot(first.x - second.x, first.y - second.y);
  const overlapping = pairs.filter((pair) => distance(pair) < radiusOf(pair[0]) + radiusOf(pair[1]));
  if (!overlapping.length) return marks;
  const [pair] = overlapping.sort((first, second) => distance(first) - distance(second));
  const points = pair.flatMap((mark) => mark.points);
  const mean = (axis) => pair.reduce((sum, mark) => sum + mark[axis] * mark.points.length, 0) / points.length;
  return joinMarks([...marks.filter((mark) => !pair.includes(mark)), { x: mean("x"), y: mean("y"), points }]);
}

// The table's links serve the keyboard; sixty more stops here would only be in the way.
function dotMark({ x, y, points: [point] }) {
  const dot = svg("circle", { cx: x, cy: y, r: DOT_RADIUS, fill: point.colour });
  return svg("a", { class: "mark", href: point.page, tabindex: -1 }, svg("title", {}, point.label), dot);
}

// A ring in the colours of its frames, around their number. A click lists them.
function groupMark({ x, y, points }, list) {
  const ring = { cx: x, cy: y, r: GROUP_RADIUS - 1.5 };
  const arc = ({ colour }, at) =>
    svg("circle", { ...ring, class: "arc", stroke: colour, pathLength: points.length, "stroke-dasharray": `1 ${points.length}`, "stroke-dashoffset": -at });
  const mark = svg(
    "g", { class: "mark group" },
    svg("title", {}, points.map((point) => point.label).join("\n")),
    svg("circle", ring),
    points.map(arc),
    svg("text", { x, y: y + 3.2, "text-anchor": "middle" }, String(points.length)),
  );
  mark.addEventListener("click", () => {
    list.replaceChildren(...points.map((point) => html("li", {}, html("a", { href: point.page }, swatch(point.colour, point.label)))));
    list.scrollIntoView({ block: "nearest" });
  });
  return mark;
}

// Points have x and y, colour, label, page and whether the table lists them.
function drawChart(chart, list, points) {
  list.replaceChildren();
  const [width, height] = [Math.max(chart.clientWidth, 240), Math.max(chart.clientHeight, 120)];
  if (!points.length) {
    chart.replaceChildren(svg("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "No rated torque is printed."));
    return;
  }
  const [left, right, top, bottom] = [58, width - 16, 10, height - 38];
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const xStep = 50 * Math.ceil(Math.max(...xs) / (right - left));
  const [xLow, xHigh] = [Math.floor(Math.min(...xs) / xStep - 0.1) * xStep, Math.ceil(Math.max(...xs) / xStep + 0.1) * xStep];
  const ticks = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [10 ** power, 3 * 10 ** power]);
  const yLow = ticks.findLast((tick) => tick < Math.min(...ys)) ?? 0.1;
  const yHigh = ticks.find((tick) => tick > Math.max(...ys));
  const x = (value) => left + ((value - xLow) / (xHigh - xLow)) * (right - left);
  const y = (value) => bottom - (Math.log(value / yLow) / Math.log(yHigh / yLow)) * (bottom - top);

  const grid = ticks.filter((tick) => tick >= yLow && tick <= yHigh).flatMap((tick) => [
    svg("line", { x1: left, x2: right, y1: y(tick), y2: y(tick) }),
    svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, String(tick)),
  ]);
  for (let tick = xLow; tick <= xHigh; tick += xStep) {
    grid.push(
      svg("line", { x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
      svg("text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, String(tick)),
    );
  }
  const faded = (point) => svg("circle", { cx: x(point.x), cy: y(point.y), r: 3.5, fill: point.colour });
  const listed = points.filter((point) => point.listed).map((point) => ({ x: x(point.x), y: y(point.y), points: [point] }));
  chart.replaceChildren(
    ...grid,
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, "Outer diameter, mm"),
    svg("text", { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, "Rated torque, Nm"),
    svg("g", { class: "faded" }, points.filter((point) => !point.listed).map(faded)),
    ...joinMarks(listed).map((mark) => (mark.points.length > 1 ? groupMark(mark, list) : dotMark(mark))),
  );
}
