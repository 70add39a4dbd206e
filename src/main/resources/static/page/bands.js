// The bands into which cut points divide a numeric feature. A band holds its lower end and not its upper one.

/** @typedef {import('./types.js').Component} Component */

/** The number of the band that holds a value, from 0. @param {number[]} breaks @param {number} value */
const bandOf = (breaks, value) => breaks.filter((cut) => cut <= value).length;

/** @param {number[]} breaks */
export function bandNames(breaks) {
  return [`below ${breaks[0]}`, ...breaks.map((cut, i) => (i + 1 < breaks.length ? `${cut} to ${breaks[i + 1]}` : `from ${cut}`))];
}

/**
 * A curve as one level for each band, whose effect is the curve's mean over the band's rows. A band with no rows takes
 * the first point in it, or else the nearest below.
 * @param {Component} curve @param {number[]} breaks @returns {Component}
 */
export function inBands(curve, breaks) {
  const names = bandNames(breaks);
  const bands = curve.x.map((value) => bandOf(breaks, Number(value)));
  const points = names.map((_, band) => bands.flatMap((own, i) => (own === band ? [i] : [])));
  const share = points.map((inside) => inside.reduce((sum, i) => sum + curve.share[i], 0));
  /** @param {number[]} values */
  const means = (values) => points.map((inside, band) => (share[band] > 0
    ? inside.reduce((sum, i) => sum + values[i] * curve.share[i], 0) / share[band]
    : values[inside[0] ?? Math.max(0, bands.findLastIndex((own) => own < band))]));
  return {...curve, type: 'bands', x: names, y: means(curve.y), lower: means(curve.lower ?? curve.y), upper: means(curve.upper ?? curve.y), share};
}
