// Horizontal bars, for the levels of a category and the parts of a prediction.

import {el} from './dom.js';
import {percent, signed, tick} from './format.js';

/** A category with more levels than this shows that many of its largest effects, and a search. */
const MOST_LEVELS = 24;
/** Levels in an order of their own are all listed, if they are no more than the days of a month. */
const MOST_ORDERED_LEVELS = 31;

/** @typedef {{name: string, value: number, lower?: number, upper?: number, earlier?: number, text?: string, note?: string}} Bar */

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
  return el('div', 'bars', ...items.flatMap(({name, value, lower = value, upper = value, earlier, text, note = ''}) => [
    el('span', {className: 'name', title: name}, name),
    el('span', 'track', span(value > 0 ? 'bar up' : 'bar', 0, value), span('whisker', lower, upper), span('zero', 0, 0),
      earlier === undefined ? '' : span('earlier', earlier, earlier)),
    el('span', 'value', text ?? signed(value, (high - low) / 3)),
    el('span', 'hint', note),
  ]));
}

/**
 * Levels in the order of their effects, unless they have an order of their own.
 * @param {import('./types.js').Component} component @param {[number, number]} range
 * @param {HTMLInputElement} search is shown if there are many levels; it belongs to the card, and outlives this chart
 * @param {import('./types.js').Component} [earlier] the same term in a snapshot
 */
export function levelBars({term, type, x, y, lower, upper, share}, range, search, earlier) {
  const before = new Map(earlier?.x.map((level, i) => [level, earlier.y[i]]));
  const names = x.map((level) => (typeof level === 'number' ? tick(level) : level));
  const ordered = type === 'bands' || (x.length <= MOST_ORDERED_LEVELS
    && (x[0] === 'Monday' || x.every((level) => level === 'last' || Number.isFinite(Number(level)))));
  const many = x.length > MOST_LEVELS && !ordered;
  const host = el('div');

  function draw() {
    const wanted = many ? search.value.trim().toLowerCase() : '';
    const found = names.map((_, i) => i).filter((i) => names[i].toLowerCase().includes(wanted));
    /** @param {number} i */
    const rank = (i) => (names[i].toLowerCase() === wanted ? Number.MAX_VALUE : Math.abs(y[i]));
    const levels = ordered ? found : [...found].sort(many ? (a, b) => rank(b) - rank(a) : (a, b) => y[b] - y[a]).slice(0, MOST_LEVELS);
    const chart = bars(
      levels.map((i) => ({name: names[i], value: y[i], lower: lower?.[i], upper: upper?.[i], earlier: before.get(x[i]), note: percent(share[i])})),
      range);
    Object.assign(chart, {tabIndex: 0, role: 'group', ariaLabel: `The effect and the share of each level of ${term}`});
    const count = wanted ? `${found.length} of ${x.length} levels match.` : `The ${levels.length} largest effects of ${x.length} levels.`;
    host.replaceChildren(chart, many ? el('p', 'hint', count) : '');
  }

  search.hidden = !many;
  search.oninput = draw;
  draw();
  return host;
}
