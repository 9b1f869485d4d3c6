// An axis: from values to pixels, over a range widened to round ticks.

/** @typedef {{log?: boolean, min?: number, max?: number, reverse?: boolean}} Limits */
/** @typedef {((value: number) => number) & {ticks: [number, string][]}} Scale A tick is its pixel and its label. */

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const TICK_PIXELS = 50;

/** @type {(values: number[]) => [number, number]} */
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

/** @type {(low: number, high: number, step: number) => number[]} */
function multiples(low, high, step) {
  const first = Math.floor(low / step + 1e-9);
  const last = Math.max(Math.ceil(high / step - 1e-9), first + 1);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** @type {(values: number[], steps: number, limits: Limits) => [number, string][]} */
function evenTicks(values, steps, { min, max }) {
  let low = min ?? extent([0, ...values])[0];
  const high = max ?? extent([low, ...values])[1];
  if (low < 0 && -low < 0.02 * high) low = 0; // a gauge's noise does not earn a negative axis
  const rough = (Math.abs(high - low) || 1) / steps;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return multiples(low, high, step).map((value) => [value, String(value)]);
}

/** @type {(values: number[], steps: number) => [number, string][]} */
function logTicks(values, steps) {
  const [low, high] = extent(values.length ? values.map(Math.log10) : [0]);
  if (low < -3 || high > 4) {
    const powers = multiples(low, high, Math.ceil((high - low || 1) / steps));
    const raised = (/** @type {number} */ power) => `${power}`.replace(/./g, (digit) => SUPERSCRIPTS[+digit] ?? "⁻");
    return powers.map((power) => [10 ** power, `10${raised(power)}`]);
  }
  // The ends do not depend on the room, so two axes of the same values match.
  const round = multiples(low, high, 1).flatMap((power) => [1, 2, 5].map((factor) => Number(`${factor}e${power}`)));
  const first = Math.max(round.filter((value) => Math.log10(value) <= low).length - 1, 0);
  const last = Math.max(round.filter((value) => Math.log10(value) < high).length, first + 1);
  const labelled = (/** @type {number} */ value) => last - first <= 1.7 * steps || Number.isInteger(Math.log10(value));
  return round.slice(first, last + 1).map((value) => [value, labelled(value) ? String(value) : ""]);
}

/** @type {(values: number[], from: number, to: number, limits: Limits) => Scale} */
export function scale(values, from, to, limits) {
  const known = values.filter((value) => Number.isFinite(value) && (!limits.log || value > 0));
  const steps = Math.max(Math.abs(to - from) / TICK_PIXELS, 3);
  const ticks = limits.log ? logTicks(known, steps) : evenTicks(known, steps, limits);
  const stretch = limits.log ? Math.log10 : Number;
  const [low, high] = extent(ticks.map(([value]) => stretch(value)));
  const [start, end] = limits.reverse ? [to, from] : [from, to];
  /** @param {number} value */
  const place = (value) => Math.round((start + ((stretch(value) - low) / (high - low)) * (end - start)) * 10) / 10;
  /** @type {[number, string][]} */
  const placed = ticks.map(([value, words]) => [place(value), words]);
  return Object.assign(place, { ticks: placed });
}
