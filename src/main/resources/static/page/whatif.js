// A form of one row, with its prediction and what each term added to it.

import {get, key, modelPath, url} from './api.js';
import {quantile} from './axis.js';
import {bars} from './bars.js';
import {el, errorBox, field, warningList} from './dom.js';
import {number} from './format.js';
import {LOSSES, effectScale, outcome} from './losses.js';

/** @typedef {import('./types.js').Model} Model */
/** @typedef {import('./types.js').Component} Component */

const LISTED_TERMS = 12;
const LISTED_CLASSES = 6;
const TYPING_MILLIS = 120;
const DAY_MILLIS = 86_400_000;

/** @param {string} name */
export function whatIfPanel(name) {
  const errors = errorBox();
  const fields = el('div', 'fields');
  const headline = el('div', {role: 'status'});
  const details = el('div', 'stack');
  const command = el('pre', {tabIndex: 0, ariaLabel: 'The same request with curl'});
  /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
  let controls = new Map();
  /** @type {Model} */
  let model;
  let latest = '';
  let timer = 0;

  async function ask() {
    const query = new URLSearchParams([...controls].filter(([, c]) => c.value).map(([feature, c]) => [feature, c.value]));
    query.set('_explain', 'true');
    if (LOSSES[model.loss].intervals) {
      query.set('_level', '0.9');
    }
    // URLSearchParams encodes an apostrophe, so single quotes are safe in a shell.
    const path = (latest = `${modelPath(name)}/predictions?${query}`);
    command.textContent = `curl ${key() ? '-H "Authorization: Bearer $FSGD_KEY" ' : ''}'${url(path)}'`;
    /** @type {import('./types.js').Answer} */
    const answer = await get(path);
    if (path === latest) {
      headline.replaceChildren(...prediction(model, answer));
      details.replaceChildren(
        warningList(answer.warnings),
        el('p', 'hint', `For ${effectScale(model, answer.label)}, start from ${number(answer.intercept)} and add:`),
        contributions(answer.contributions));
    }
  }

  fields.oninput = fields.onchange = () => {
    clearTimeout(timer);
    timer = setTimeout(() => errors.guard(ask), TYPING_MILLIS);
  };
  return {
    element: el('section', {id: 'what-if', className: 'stack'},
      el('div', {}, el('h2', {}, 'What if'), el('p', 'hint', 'Change a value to see the prediction. An empty one counts as missing.')),
      el('div', 'columns', el('div', 'card stack', fields, command), el('div', 'card stack', errors.element, headline, details))),
    /** @param {Model} current @param {Component[]} components */
    show(current, components) {
      const byTerm = new Map(components.map((component) => [component.term, component]));
      /** @param {Model | undefined} some */
      const columns = (some) => JSON.stringify([some?.createdAt, some?.features]);
      if (columns(model) !== columns(current)) {
        controls = new Map(current.features.map((feature) => [feature.name, control(feature, byTerm)]));
        if (current.offset) {
          controls.set(current.offset, el('input', {type: 'number', step: 'any', value: '0'}));
        }
        fields.replaceChildren(...[...controls].map(([feature, input]) => field(feature, input)));
      }
      for (const [feature, input] of controls) {
        if (input instanceof HTMLSelectElement) {
          addLevels(input, byTerm.get(feature));
        }
      }
      model = current;
      errors.guard(ask);
    },
  };
}

/** An input that starts at a typical value. @param {import('./types.js').Feature} feature @param {Map<string, Component>} byTerm */
function control({name, type}, byTerm) {
  if (type === 'timestamp') {
    const day = learnedDay(String(median(byTerm.get(`${name}.trend`))).slice(0, 10), byTerm.get(`${name}.dayOfWeek`));
    const hour = String(Math.round(Number(median(byTerm.get(`${name}.timeOfDay`)))) % 24).padStart(2, '0');
    return el('input', {type: 'datetime-local', value: `${day}T${hour}:00`});
  }
  const component = byTerm.get(name);
  if (type === 'categorical') {
    const list = el('select', {}, el('option', {value: ''}, '(missing)'));
    addLevels(list, component);
    list.value = String(component?.x[component.share.indexOf(Math.max(...component.share))] ?? '');
    return list;
  }
  const typical = component?.share.some(Boolean) ? rounded(component.x.map(Number), component.share) : '';
  return el('input', {type: 'number', step: 'any', value: String(typical)});
}

/**
 * The first day from a given one that falls on a weekday which had rows. Weekly data has only one such weekday.
 * @param {string} from @param {Component | undefined} weekdays from Monday to Sunday
 */
function learnedDay(from, weekdays) {
  const week = Array.from({length: 7}, (_, days) => new Date(Date.parse(from) + days * DAY_MILLIS));
  return week.find((day) => weekdays?.share[(day.getUTCDay() + 6) % 7])?.toISOString().slice(0, 10) ?? from;
}

/** The median, with as many decimals as the spread of the data calls for. @param {number[]} x @param {number[]} share */
function rounded(x, share) {
  const span = quantile(x, share, 0.95) - quantile(x, share, 0.05);
  const decimals = span > 0 ? Math.max(0, Math.min(Math.ceil(-Math.log10(span)) + 1, 100)) : 6;
  return Number(quantile(x, share, 0.5).toFixed(decimals));
}

/** @param {HTMLSelectElement} list @param {Component | undefined} component */
function addLevels(list, component) {
  const known = new Set([...list.options].map((option) => option.value));
  list.append(...(component?.x ?? []).map(String).filter((v) => !known.has(v)).map((value) => el('option', {value}, value)));
}

/** @param {Component | undefined} component */
function median(component) {
  let left = (component?.share.reduce((sum, part) => sum + part, 0) ?? 0) / 2;
  return component?.x[component.share.findIndex((part) => (left -= part) <= 0)] ?? '';
}

/** @param {Model} model @param {import('./types.js').Answer} answer */
function prediction(model, {prediction: value, lower, upper, label = '', probabilities}) {
  if (probabilities) {
    const likeliest = Object.entries(probabilities).sort((a, b) => b[1] - a[1]).slice(0, LISTED_CLASSES);
    return [
      el('p', 'hint', `The most probable ${model.target}`),
      el('p', 'answer', label),
      bars(likeliest.map(([name, chance]) => ({name, value: chance, text: `${(100 * chance).toFixed(1)}%`})), [0, 1]),
    ];
  }
  const chance = model.loss === 'logistic';
  return [
    el('p', 'hint', chance ? `The chance of ${outcome(model)}` : `Predicted ${model.target}`),
    el('p', 'answer', chance ? `${number(100 * value, 3)}%` : number(value)),
    el('p', 'interval', lower === undefined || upper === undefined ? '' : `90% interval: ${number(lower)} to ${number(upper)}`),
  ];
}

/** @param {Record<string, number>} byTerm */
function contributions(byTerm) {
  const all = Object.entries(byTerm).map(([name, value]) => ({name, value})).sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rest = all.length > LISTED_TERMS + 1 ? all.splice(LISTED_TERMS) : [];
  if (rest.length) {
    all.push({name: `${rest.length} other terms`, value: rest.reduce((sum, {value}) => sum + value, 0)});
  }
  const reach = Math.max(...all.map(({value}) => Math.abs(value))) || 1;
  return bars(all, [-reach, reach]);
}
