// Rated torque against outer diameter, with a point for each frame.
"use strict";

// Points have x and y, colour, label, page and whether they match the filters.
function drawChart(chart, points) {
  const [width, height] = [Math.max(chart.clientWidth, 240), Math.max(chart.clientHeight, 120)];
  if (!points.length) {
    chart.replaceChildren(svg("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "No rated torque is printed."));
    return;
  }
  const [left, right, top, bottom] = [58, width - 16, 10, height - 38];
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const xStep = 50 * Math.ceil(Math.max(...xs) / (right - left));
  const [xLow, xHigh] = [Math.floor(Math.min(...xs) / xStep - 0.1) * xStep, Math.ceil(Math.max(...xs) / xStep + 0.1) * xStep];
  const marks = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [10 ** power, 3 * 10 ** power]);
  const yLow = marks.findLast((mark) => mark < Math.min(...ys)) ?? 0.1;
  const yHigh = marks.find((mark) => mark > Math.max(...ys));
  const x = (value) => left + ((value - xLow) / (xHigh - xLow)) * (right - left);
  const y = (value) => bottom - (Math.log(value / yLow) / Math.log(yHigh / yLow)) * (bottom - top);

  const grid = marks.filter((mark) => mark >= yLow && mark <= yHigh).flatMap((mark) => [
    svg("line", { x1: left, x2: right, y1: y(mark), y2: y(mark) }),
    svg("text", { x: left - 6, y: y(mark) + 4, "text-anchor": "end" }, String(mark)),
  ]);
  for (let mark = xLow; mark <= xHigh; mark += xStep) {
    grid.push(
      svg("line", { x1: x(mark), x2: x(mark), y1: top, y2: bottom }),
      svg("text", { x: x(mark), y: bottom + 16, "text-anchor": "middle" }, String(mark)),
    );
  }
  const dot = (point) => svg("circle", { cx: x(point.x), cy: y(point.y), r: point.matches ? 5.5 : 3.5, fill: point.colour });
  // The table's links serve the keyboard; sixty more stops here would only be in the way.
  const link = (point) => svg("a", { href: point.page, tabindex: -1 }, svg("title", {}, point.label), dot(point));
  chart.replaceChildren(
    ...grid,
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, "Outer diameter, mm"),
    svg("text", { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, "Rated torque, Nm"),
    svg("g", { class: "faded" }, points.filter((point) => !point.matches).map(dot)),
    ...points.filter((point) => point.matches).map(link),
  );
}
