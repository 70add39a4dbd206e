// The cards of a model's terms, in order of importance.

import {download, modelPath} from './api.js';
import {levelBars} from './bars.js';
import {check, el, errorBox} from './dom.js';
import {effectScale, number, percent, signed} from './format.js';
import {heatMap} from './heat.js';
import {curveChart} from './lines.js';

/** @typedef {import('./types.js').Component} Component */

const FIRST_CARDS = 12;

/** @param {string} name */
export function termsPanel(name) {
  const errors = errorBox();
  const caption = el('p', 'hint');
  const grid = el('div', 'terms');
  const common = el('input', {type: 'checkbox', checked: true, onchange: draw});
  const more = el('button', {onclick: () => {
    limit += 4 * FIRST_CARDS;
    draw();
  }});
  /** Cards outlive a refresh, so that the keyboard keeps its place. @type {Map<string, ReturnType<typeof termCard>>} */
  let cards = new Map();
  /** @type {Component[]} */
  let components = [];
  let limit = FIRST_CARDS;

  /** @param {string} term @param {string} extension */
  const save = (term, extension) => errors.guard(() => download(
    `${modelPath(name)}/components?term=${encodeURIComponent(term)}`,
    extension === 'svg' ? 'image/svg+xml' : 'text/csv',
    `${name}-${term}.${extension}`));

  function draw() {
    const shown = components.slice(0, limit);
    const shared = extent(components);
    cards = new Map(shown.map(({term}) => [term, cards.get(term) ?? termCard(term, save)]));
    const elements = [...cards.values()].map((card) => card.element);
    if (elements.length !== grid.children.length || elements.some((element, i) => element !== grid.children[i])) {
      grid.replaceChildren(...elements);
    }
    shown.forEach((component) => cards.get(component.term)?.show(component, common.checked ? shared : extent([component])));
    more.hidden = components.length <= limit;
    more.textContent = `Show more (${components.length - limit} left)`;
  }

  return {
    element: el('section', 'stack',
      el('div', 'spread', el('div', {}, el('h2', {}, 'Effects'), caption), check('Common scale', common)),
      errors.element, grid, el('div', 'actions', more)),
    /** @param {import('./types.js').Model} model @param {Component[]} latest */
    show(model, latest) {
      caption.textContent = `What each term adds to ${effectScale(model)}, the most important first.`
        + ' Bands are 95%; grey shows where the data lies.';
      components = latest;
      draw();
    },
  };
}

/** @param {string} term @param {(term: string, extension: string) => void} save */
function termCard(term, save) {
  const importance = el('span', {className: 'hint', title: 'Importance: the standard deviation of this term’s contribution'});
  const chart = el('div');
  const readout = el('p', 'hint readout');
  const buttons = ['svg', 'csv'].map((extension) => el('button',
    {className: 'small', ariaLabel: `Save ${term} as ${extension.toUpperCase()}`, onclick: () => save(term, extension)},
    extension.toUpperCase()));
  return {
    element: el('article', 'card term',
      el('div', 'spread', el('h3', {}, ...term.split(/(?<=:)/).flatMap((part) => [part, el('wbr')])), importance), chart, el('div', 'spread', readout, el('div', 'actions', ...buttons))),
    /** @param {Component} component @param {[number, number]} range */
    show(component, range) {
      const {missing, type} = component;
      const resting = missing ? `Missing in ${percent(missing.share)} of rows: ${signed(missing.y)}` : '';
      /** @param {(Node | string)[]} parts */
      const say = (...parts) => readout.replaceChildren(...(parts.length ? parts : [resting]));
      const draw = type === 'pair' ? heatMap : type === 'categorical' ? levelBars : curveChart;
      say();
      importance.textContent = `± ${number(component.importance, 3)}`;
      chart.replaceChildren(draw(component, range, say));
    },
  };
}

/**
 * A range of effects that holds zero and nearly all the data. The curves of a few extreme rows may leave it, or they
 * would flatten everything else.
 * @param {Component[]} components @returns {[number, number]}
 */
function extent(components) {
  let [low, high] = [0, 0];
  const rare = components.length > 1 ? 0.002 : 0;
  for (const {y, share, type} of components) {
    const order = y.map((_, i) => i).filter((i) => type !== 'pair' || share[i] > 0).sort((a, b) => y[a] - y[b]);
    /** @param {number[]} points */
    const edge = (points) => {
      let passed = 0;
      return y[points.find((i) => (passed += share[i]) >= rare) ?? -1] ?? 0;
    };
    low = Math.min(low, edge(order));
    high = Math.max(high, edge(order.reverse()));
  }
  const margin = 0.12 * (high - low) || 1;
  return [low - margin, high + margin];
}
