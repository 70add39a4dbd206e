// Horizontal bars, for the levels of a category and the parts of a prediction.

import {el} from './dom.js';
import {percent, signed} from './format.js';

const MOST_LEVELS = 100;

/** @typedef {{name: string, value: number, lower?: number, upper?: number, note?: string}} Bar */

/** @param {Bar[]} items @param {[number, number]} range */
export function bars(items, [low, high]) {
  /** @param {number} value */
  const place = (value) => (100 * (value - low)) / (high - low);
  /** @param {string} className @param {number} from @param {number} to */
  const span = (className, from, to) => {
    const element = el('span', className);
    element.style.left = `${place(Math.min(from, to))}%`;
    element.style.width = `${Math.abs(place(to) - place(from))}%`;
    return element;
  };
  return el('div', 'bars', ...items.flatMap(({name, value, lower = value, upper = value, note = ''}) => [
    el('span', {className: 'name', title: name}, name),
    el('span', 'track', span(value > 0 ? 'bar up' : 'bar', 0, value), span('whisker', lower, upper), span('zero', 0, 0)),
    el('span', 'value', signed(value, (high - low) / 3)),
    el('span', 'hint', note),
  ]));
}

/**
 * Levels in the order of their effects, unless they have an order of their own.
 * @param {import('./types.js').Component} component @param {[number, number]} range
 */
export function levelBars({term, x, y, lower, upper, share}, range) {
  const ordered = x[0] === 'Monday' || x.every((level) => Number.isFinite(Number(level)));
  const levels = x.map((_, i) => i)
    .sort((a, b) => share[b] - share[a])
    .slice(0, MOST_LEVELS)
    .sort((a, b) => (ordered ? a - b : y[b] - y[a]));
  const chart = bars(
    levels.map((i) => ({name: String(x[i]), value: y[i], lower: lower?.[i], upper: upper?.[i], note: percent(share[i])})),
    range);
  Object.assign(chart, {tabIndex: 0, role: 'group', ariaLabel: `The effect and the share of each level of ${term}`});
  return x.length > MOST_LEVELS
    ? el('div', {}, chart, el('p', 'hint', `The ${MOST_LEVELS} most common of ${x.length} levels.`))
    : chart;
}
