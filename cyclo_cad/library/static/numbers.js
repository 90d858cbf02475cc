// Reading the numbers that are typed into a form.
"use strict";

const SIXTEENTH_INCH_MM = 25.4 / 16;

// Each reader takes a field's text and returns { value }, or else { fault } with the reason.
function readNumber(text) {
  const digits = text.replace(/(\d)[\s'’](?=\d{3}\b)/g, "$1").trim();
  if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(digits)) return { fault: `cannot read “${text}”. Type a plain number, such as 1500 or 12.5.` };
  const value = Number(digits.replace(",", "."));
  if (!/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return { value };
  const [whole, mark] = [digits.replace(/[.,]/, ""), digits.includes(",") ? "comma" : "point"];
  const plain = digits.endsWith("0") ? value : `${value}0`;
  return { fault: `“${digits}” could mean ${whole} or ${value}, since some write a ${mark} after the thousands. Type ${whole} or ${plain}.` };
}

// A motor made in inches has sizes such as 9.525 mm, which nobody means as thousands.
function readMotorSize(text) {
  const value = Number(text.replace(",", "."));
  const fromInches = Math.abs(value - Math.round(value / SIXTEENTH_INCH_MM) * SIXTEENTH_INCH_MM) < 0.001;
  return /^\d+[.,]\d{3}$/.test(text) && fromInches ? { value } : readNumber(text);
}

// "119", "1:119", "80-120" or "80-", as the lowest and the highest ratio.
function readRatios(text) {
  const ends = text.replace(/\b1\s*:|:\s*1\b|^i\s*=/g, "").split(/[-–—]|\.\.|to/).map((end) => end.trim());
  if (ends.length > 2 || !ends.some(Boolean)) return { fault: `cannot read “${text}”. Type a ratio or a range, such as 119 or 80-120.` };
  const [low, high] = [ends[0] ? readNumber(ends[0]) : { value: 0 }, ends.at(-1) ? readNumber(ends.at(-1)) : { value: Infinity }];
  if (low.fault || high.fault) return { fault: low.fault ?? high.fault };
  return { value: [Math.min(low.value, high.value), Math.max(low.value, high.value)] };
}

// The values of the fields that are filled in, by name, and a sentence for each that cannot be read. Those are marked.
function readFields(form, readers) {
  const [values, faults] = [{}, []];
  for (const [name, read] of Object.entries(readers)) {
    const input = form.querySelector(`[name=${name}]`);
    const { value, fault } = input.value.trim() ? read(input.value.trim()) : {};
    input.setAttribute("aria-invalid", Boolean(fault));
    if (fault) faults.push(`${input.dataset.label}: ${fault}`);
    if (value !== undefined) values[name] = value;
  }
  return { values, faults };
}
