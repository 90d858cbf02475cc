// Lists the labels of a sheet that are out of bounds, too small, crossed by a line or on top of each other.
source => {
  document.body.innerHTML = source;
  const sheet = document.querySelector("svg"), faults = [];
  const unit = sheet.getBoundingClientRect().width / 420, corner = sheet.getBoundingClientRect();
  const inked = (text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const leading = 0.14 * text.getAttribute("font-size"), upright = text.hasAttribute("transform");
    const [dx, dy] = upright ? [leading, 0] : [0, leading];
    return { text: text.textContent, size: +text.getAttribute("font-size"),
      left: (left - corner.left) / unit + dx, right: (right - corner.left) / unit - dx,
      top: (top - corner.top) / unit + dy, bottom: (bottom - corner.top) / unit - dy };
  };
  const labels = [...sheet.querySelectorAll("text")].map(inked);
  const strokes = [...sheet.querySelectorAll("g path")].map((path) => path.getAttribute("d")).filter((d) => !d.includes("A"))
    .flatMap((d) => d.split("M").slice(1)).flatMap((d) => {
      const points = d.replace("Z", "").split("L").map((point) => point.split(" ").map(Number));
      return points.map((point, at) => [points.at(at ? at - 1 : d.endsWith("Z") ? -1 : 0), point]);
    });
  const crosses = (box, [[x0, y0], [x1, y1]]) => {
    if (Math.max(x0, x1) < box.left || Math.min(x0, x1) > box.right) return false;
    if (Math.max(y0, y1) < box.top || Math.min(y0, y1) > box.bottom) return false;
    const sides = [box.left, box.right].flatMap((x) => [box.top, box.bottom].map((y) => (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0)));
    return new Set(sides).size > 1;
  };
  const circles = [...sheet.querySelectorAll("circle")].map(({ cx, cy, r }) => [cx, cy, r].map((size) => size.baseVal.value));
  const covers = (box, [x, y, r]) => Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.top - y, 0, y - box.bottom)) < r;
  labels.forEach((a, at) => {
    if (a.left < 10 || a.right > 410 || a.top < 10 || a.bottom > 287) faults.push(`outside: ${a.text}`);
    if (a.size < 2.2) faults.push(`too small: ${a.text}`);
    if (strokes.some((stroke) => crosses(a, stroke))) faults.push(`crossed by a line: ${a.text}`);
    if (circles.some((circle) => covers(a, circle))) faults.push(`on a view: ${a.text}`);
    for (const b of labels.slice(0, at))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) faults.push(`overlap: ${a.text} | ${b.text}`);
  });
  return faults;
}
