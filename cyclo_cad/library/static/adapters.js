// Which adapters take a motor, and which come nearest. The rules are those of motor_fit.py.
"use strict";

const MOTOR_SIZES = { shaft: "shaft diameter", length: "shaft length", spigot: "spigot", circle: "bolt circle" };
const NEAREST = 3;

// `misses` are the motor's sizes that the adapter does not take; `open` those that the catalogue leaves in doubt.
function fitOf(code, motor) {
  const [misses, open] = [[], []];
  for (const [name, own] of Object.entries(motor)) {
    const range = data.adapters[code][name];
    if (range && (own < range.low - range.tolerance || own > range.high + range.tolerance)) misses.push({ name, own, ...range });
    else if (!range?.confirmed) open.push(name);
  }
  return { code, misses, open };
}

function whyNot({ misses }) {
  const taken = ({ low, high }) => (low === high ? low : `${low} to ${high}`);
  const doubt = ({ confirmed }) => (confirmed ? "" : " (unconfirmed)");
  return misses.map((miss) => `the ${MOTOR_SIZES[miss.name]} must be ${taken(miss)} mm${doubt(miss)}, not ${miss.own} mm`).join("; ");
}

// The shaft comes first: a ring or a plate can mend a flange, but nothing mends a bore.
function remoteness({ code, misses }) {
  const missed = (name) => misses.some((miss) => miss.name === name);
  return [missed("shaft"), !data.adapters[code].shaft, missed("length"), misses.length].map(Number).join("");
}

function nearestFits(fits) {
  const gap = ({ misses }) => misses.reduce((sum, { own, low, high }) => sum + Math.abs(own / (own < low ? low : high) - 1), 0);
  const [best] = fits.map(remoteness).sort();
  return fits.filter((fit) => remoteness(fit) === best).sort((first, second) => gap(first) - gap(second)).slice(0, NEAREST);
}

// The fits to show, and a sentence about them.
function searchAdapters(motor) {
  const fits = Object.keys(data.adapters).map((code) => fitOf(code, motor));
  if (!Object.keys(motor).length) return { shown: fits, summary: `${fits.length} adapters` };
  const possible = fits.filter((fit) => !fit.misses.length);
  if (!possible.length) {
    const shown = nearestFits(fits);
    return { shown, summary: `No adapter matches. The nearest is ${shown[0].code}: ${whyNot(shown[0])}.` };
  }
  const open = possible.filter((fit) => fit.open.length).length;
  const doubt = open ? `; for ${open} more, a size is not printed or not confirmed` : "";
  return { shown: possible, summary: `${possible.length - open} of ${fits.length} adapters match${doubt}` };
}
