// Finding gearboxes by a piece of a type code, a part number or a file's name.
"use strict";

const squeezed = (code) => code.normalize("NFKC").toUpperCase().replace(",", ".").replace(/[^A-Z0-9.]/g, "");

// The frame's gearboxes whose type code holds this text. A whole ratio does not also stand for longer ones.
function gearboxesNamed(frame, code) {
  const codeOf = (gearbox) => squeezed(frame.name + gearbox.ratio);
  const whole = frame.gearboxes.filter((gearbox) => codeOf(gearbox).endsWith(code) && code.length > String(gearbox.ratio).length + 1);
  return whole.length ? whole : frame.gearboxes.filter((gearbox) => codeOf(gearbox).includes(code));
}

// What the text names: a Map from frame to { gearboxes, adapter, detail }, and the reason if that is empty.
function findParts(frames, text) {
  const [, code, keepOut] = squeezed(text).match(/^(.*?)(KEEPOUT)?(?:\.(?:STEP|STP|DXF|SVG))?$/);
  const detail = keepOut ? "keep-out" : "";
  const named = (typeCode) => frames.map((frame) => [frame, gearboxesNamed(frame, typeCode)]).filter(([, gearboxes]) => gearboxes.length);
  const bare = named(code);
  if (bare.length) return { parts: new Map(bare.map(([frame, gearboxes]) => [frame, { gearboxes, adapter: "", detail }])) };

  // An adapter's code may be only half typed.
  const [, typeCode = code, start = ""] = code.match(/^(|.*?\d)([A-Z](?:\d\d?|\d\d[A-Z])?)$/) ?? [];
  const candidates = named(typeCode);
  const parts = new Map();
  for (const [frame, gearboxes] of candidates) {
    const adapter = frame.adapters.includes(start) ? start : "";
    if (frame.adapters.some((known) => known.startsWith(start))) parts.set(frame, { gearboxes, adapter, detail });
  }
  if (parts.size) return { parts };
  if (candidates.length === 1) return { parts, fault: `${candidates[0][0].name} has no adapter ${start}. Leave that out to find the frame.` };
  const frame = frames.find(({ name }) => typeCode.startsWith(squeezed(name)));
  const ratio = frame && typeCode.slice(squeezed(frame.name).length);
  if (/^[\d.]+$/.test(ratio)) return { parts, fault: `${frame.name} has no ratio ${ratio}. It has ${ratiosOf(frame.gearboxes)}.` };
  return { parts, fault: `No type code or part number in this library holds “${text.trim()}”.` };
}
