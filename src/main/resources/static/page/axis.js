// The horizontal axis of a curve: linear, or logarithmic in its tails where those would squeeze the data into a corner.

/** An axis is linear if the middle 90% of the rows fill at least this much of it. */
const LEAST_FILL = 0.3;

/**
 * @typedef {object} Axis
 * @property {boolean} linear
 * @property {(value: number) => number} place where a value is drawn
 * @property {(place: number) => number} value the inverse
 */

/** The value below which a fraction of the rows lie. @param {number[]} x @param {number[]} share @param {number} fraction */
export function quantile(x, share, fraction) {
  let left = fraction * share.reduce((sum, part) => sum + part, 0);
  return x.find((_, i) => share[i] > 0 && (left -= share[i]) <= 0) ?? x[x.length - 1];
}

/** @type {Axis} */
export const LINEAR = {linear: true, place: (value) => value, value: (place) => place};

/**
 * The inverse hyperbolic sine about the median is straight through the bulk of the data and logarithmic on both sides of
 * it. Unlike a logarithm, it takes zeros and negative values.
 * @param {number[]} x ascending @param {number[]} share @returns {Axis}
 */
export function axisFor(x, share) {
  const [low, median, high] = [0.05, 0.5, 0.95].map((fraction) => quantile(x, share, fraction));
  if (high - low >= LEAST_FILL * (x[x.length - 1] - x[0])) {
    return LINEAR;
  }
  // Nearly all rows may have one value, and then the nearest other one sets the unit.
  const unit = (quantile(x, share, 0.75) - quantile(x, share, 0.25)) / 2 || (high - low) / 8
    || Math.min(...x.filter((value) => value !== median).map((value) => Math.abs(value - median)));
  return {linear: false, place: (value) => Math.asinh((value - median) / unit), value: (place) => median + unit * Math.sinh(place)};
}

/**
 * The places of round values, about evenly spread.
 * @param {Axis} axis @param {number} from @param {number} to @param {number} count
 */
export function roundPlaces(axis, from, to, count) {
  const gap = (to - from) / count;
  const places = Array.from({length: count}, (_, i) =>
    axis.place(roundest(axis.value(from + (i + 0.2) * gap), axis.value(from + (i + 0.8) * gap))));
  return places.reduce((kept, place) => (place - (kept.at(-1) ?? -Infinity) > 0.6 * gap ? [...kept, place] : kept),
    /** @type {number[]} */ ([]));
}

/** The number with the fewest digits in a range. @param {number} low @param {number} high */
function roundest(low, high) {
  const coarsest = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  for (let power = coarsest; power > coarsest - 16; power--) {
    for (const step of [10 ** power, 10 ** power / 2]) {
      if (Math.ceil(low / step) * step <= high) {
        return Math.ceil(low / step) * step;
      }
    }
  }
  return low;
}

/**
 * The share of the rows in each of some equal strips of an axis. A point's rows are spread halfway to its neighbours,
 * and an end's as far outwards as inwards.
 * @param {number[]} places ascending @param {number[]} share @param {number} count
 */
export function strips(places, share, count) {
  const last = places.length - 1;
  /** @param {number} place */
  const strip = (place) => (count * (place - places[0])) / (places[last] - places[0]);
  const totals = new Array(count).fill(0);
  share.forEach((part, i) => {
    const from = strip(((places[i - 1] ?? 2 * places[0] - places[1]) + places[i]) / 2);
    const to = strip(((places[i + 1] ?? 2 * places[last] - places[last - 1]) + places[i]) / 2);
    for (let s = Math.max(0, Math.floor(from)); s < Math.min(to, count) && to > from; s++) {
      totals[s] += (part * (Math.min(to, s + 1) - Math.max(from, s))) / (to - from);
    }
  });
  return totals;
}
