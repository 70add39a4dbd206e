// The cards of a model's terms, in order of importance.

import {download, get, modelPath} from './api.js';
import {inBands} from './bands.js';
import {bars, levelBars} from './bars.js';
import {check, el, errorBox} from './dom.js';
import {number, percent, signed} from './format.js';
import {heatMap} from './heat.js';
import {curveChart} from './lines.js';
import {effectScale} from './losses.js';
import {POINTS_OF_BANDS, formName, shapeable, shapingPanel} from './shaping.js';

/** @typedef {import('./types.js').Component} Component */

const FIRST_CARDS = 12;
const POINTS = 120;
const LISTED_IMPORTANCES = 12;
/** A number that takes no more values than this is a code, with nothing between them to draw a line through. */
const MOST_CODES = 8;

/** How many points to ask for on each curve, so that every band has some. @param {import('./types.js').Model} model */
export const pointsFor = (model) =>
  (model.features.some(({breaks = []}) => 2 * breaks.length + 2 > POINTS) ? POINTS_OF_BANDS : POINTS);

/** @param {string} name @param {() => Promise<void>} changed */
export function termsPanel(name, changed) {
  const errors = errorBox();
  const caption = el('p', 'hint');
  const grid = el('div', 'terms');
  const common = el('input', {type: 'checkbox', checked: true, onchange: draw});
  const label = el('select', {onchange: draw});
  const classField = el('label', {className: 'check', hidden: true}, 'Class', label);
  const snapshot = el('select', {onchange: () => errors.guard(compare)});
  const snapshotField = el('label', {className: 'check', hidden: true}, 'Compare with', snapshot);
  const ranking = el('div', 'stack');
  const more = el('button', {onclick: () => {
    limit += 4 * FIRST_CARDS;
    draw();
  }});
  /** Cards outlive a refresh, so that the keyboard keeps its place. @type {Map<string, ReturnType<typeof termCard>>} */
  let cards = new Map();
  /** @type {Component[]} */
  let everyClass = [];
  /** @type {import('./types.js').Model} */
  let model;
  let limit = FIRST_CARDS;
  /** The components of the snapshot that is compared. @type {Component[]} */
  let earlier = [];

  const shaping = shapingPanel(name, async (before) => {
    await changed();
    // The service took this snapshot just before the change, unless it is set to keep none.
    if ([...snapshot.options].some(({value}) => value === `auto-${before}`)) {
      snapshot.value = `auto-${before}`;
      await errors.guard(compare);
    }
  });

  /** @param {string} term */
  const shape = (term) => errors.guard(() => {
    const feature = shapeable(model, term);
    return feature && shaping.open(model, feature, () => cards.get(term)?.shapeButton.focus());
  });

  async function compare() {
    const wanted = snapshot.value;
    const query = new URLSearchParams({points: String(pointsFor(model)), spacing: 'data', _snapshot: wanted});
    const found = wanted ? (await get(`${modelPath(name)}/components?${query}`)).components : [];
    if (wanted === snapshot.value) {
      earlier = found;
      draw();
    }
  }

  /** @param {string} term @param {string} extension */
  const save = (term, extension) => errors.guard(() => download(
    `${modelPath(name)}/components?term=${encodeURIComponent(term)}`,
    extension === 'svg' ? 'image/svg+xml' : 'text/csv',
    `${name}-${term}.${extension}`));

  function draw() {
    const components = everyClass.filter((component) => component.class === undefined || component.class === label.value);
    caption.textContent = `What each term adds to ${effectScale(model, label.value)}, the most important first.`
      + ` Shading and whiskers are 95% bands; grey shows where the data lies.${earlier.length ? ` Dashes show the snapshot ${snapshot.value}, but not for pairs.` : ''}`;
    ranking.replaceChildren(
      el('p', 'hint', `How much each term moves ${effectScale(model, label.value)}: the standard deviation of what it adds.`),
      ...importances(components));
    const shown = components.slice(0, limit);
    const shared = commonRange(components);
    cards = new Map(shown.map(({term}) => [term, cards.get(term) ?? termCard(term, save, shape)]));
    const elements = [...cards.values()].map((card) => card.element);
    if (elements.length !== grid.children.length || elements.some((element, i) => element !== grid.children[i])) {
      grid.replaceChildren(...elements);
    }
    shown.forEach((component) => cards.get(component.term)?.show(component, model, common.checked ? shared : undefined,
      earlier.find((old) => old.term === component.term && old.class === component.class && old.type === component.type)));
    more.hidden = components.length <= limit;
    more.textContent = `Show more (${components.length - limit} left)`;
  }

  return {
    overview: el('section', {id: 'importances', className: 'card stack'}, el('h2', {}, 'What matters most'), ranking),
    /** @param {string[]} labels */
    offerSnapshots(labels) {
      const chosen = snapshot.value;
      snapshot.replaceChildren(el('option', {value: ''}, 'no snapshot'),
        ...labels.map((value) => el('option', {value, selected: value === chosen}, value)));
      snapshotField.hidden = labels.length === 0;
      if (snapshot.value !== chosen) {
        errors.guard(compare);
      }
    },
    element: el('section', 'stack',
      el('div', 'spread', el('div', {}, el('h2', {}, 'Effects'), caption),
        el('div', 'actions', classField, snapshotField, check('Common scale', common))),
      errors.element, shaping.element, grid, el('div', 'actions', more)),
    /** @param {import('./types.js').Model} current @param {Component[]} latest @param {Record<string, number>} intercepts by class */
    show(current, latest, intercepts = {}) {
      const classes = Object.keys(intercepts).sort((a, b) => a.localeCompare(b, 'en', {numeric: true}));
      // The class of a typical row comes first.
      const chosen = label.value || [...classes].sort((a, b) => intercepts[b] - intercepts[a])[0];
      label.replaceChildren(...classes.map((value) => el('option', {value, selected: value === chosen}, value)));
      classField.hidden = classes.length === 0;
      model = current;
      everyClass = latest;
      draw();
    },
  };
}

/** @param {Component[]} components the most important first */
function importances(components) {
  const listed = components.slice(0, LISTED_IMPORTANCES).filter(({importance}) => importance > 0);
  const rest = components.length - listed.length;
  return [
    bars(listed.map(({term, importance}) => ({name: term, value: importance, text: number(importance, 3)})), [0, listed[0]?.importance]),
    rest ? el('p', 'hint', `${rest} more ${rest === 1 ? 'term matters' : 'terms matter'} less.`) : '',
  ];
}

/** @param {string} term @param {(term: string, extension: string) => void} save @param {(term: string) => void} shape */
function termCard(term, save, shape) {
  const importance = el('span', {className: 'hint', title: 'The standard deviation of this term’s contribution'});
  const chart = el('div');
  const search = el('input', {type: 'search', placeholder: 'Find a level', ariaLabel: `Find a level of ${term}`, hidden: true});
  const wider = el('p', {className: 'hint note', hidden: true}, 'This one needs a wider scale than the common one.');
  const readout = el('p', 'hint readout');
  const buttons = ['svg', 'csv'].map((extension) => el('button',
    {className: 'small', ariaLabel: `Save ${term} as ${extension.toUpperCase()}`, onclick: () => save(term, extension)},
    extension.toUpperCase()));
  const shapeButton = el('button', {className: 'small', ariaLabel: `Shape ${term}`, onclick: () => shape(term)}, 'Shape');
  const form = el('p', 'hint note form');
  return {
    shapeButton,
    element: el('article', 'card term',
      el('div', 'spread', el('h3', {}, ...term.split(/(?<=:)/).flatMap((part) => [part, el('wbr')])), importance),
      el('div', {}, search, chart, form, wider),
      el('div', 'spread', readout, el('div', 'actions', shapeButton, ...buttons))),
    /**
     * @param {Component} curve @param {import('./types.js').Model} model
     * @param {[number, number] | undefined} common the range that all terms share
     * @param {Component | undefined} earlierCurve the same term in a snapshot
     */
    show(curve, model, common, earlierCurve) {
      const feature = model.features.find(({name}) => name === term);
      const breaks = feature?.breaks?.length ? feature.breaks : undefined;
      const component = breaks ? inBands(curve, breaks) : curve;
      const earlier = breaks && earlierCurve ? inBands(earlierCurve, breaks) : earlierCurve;
      const {missing, type, x, y} = component;
      const drawn = y.concat(earlier?.y ?? []);
      const [low, high] = [drawn.reduce((a, b) => Math.min(a, b), 0), drawn.reduce((a, b) => Math.max(a, b), 0)];
      const fits = common !== undefined && (type === 'pair' || (low >= common[0] && high <= common[1]));
      const range = fits ? common : padded(Math.min(low, common?.[0] ?? 0), Math.max(high, common?.[1] ?? 0));
      const codes = type === 'numeric' && !feature?.fixed && x.length > 1 && x.length <= MOST_CODES;
      const levels = type === 'categorical' || type === 'bands' || codes;
      const resting = missing ? `Missing in ${percent(missing.share)} of rows: ${signed(missing.y)}` : '';
      /** @param {(Node | string)[]} parts */
      const say = (...parts) => readout.replaceChildren(...(parts.length ? parts : [resting]));
      say();
      importance.textContent = `importance ${number(component.importance, 3)}`;
      shapeButton.hidden = !shapeable(model, term);
      form.textContent = formName(feature);
      wider.hidden = fits || common === undefined;
      search.hidden ||= !levels;
      if (type === 'pair') {
        chart.replaceChildren(heatMap(component, range, say));
      } else {
        chart.replaceChildren(levels ? levelBars(component, range, search, earlier) : curveChart(component, range, say, earlier));
      }
    },
  };
}

/**
 * A range of effects that holds zero and nearly all the data. The effects of a few extreme rows are left out of it, or
 * they would flatten everything else; their own card then has a wider scale.
 * @param {Component[]} components @returns {[number, number]}
 */
function commonRange(components) {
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
  return padded(low, high);
}

/** @param {number} low @param {number} high @returns {[number, number]} */
function padded(low, high) {
  const margin = 0.12 * (high - low) || 1;
  return [low - margin, high + margin];
}
