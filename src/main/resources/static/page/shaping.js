// The form in which one feature's effect is smoothed, banded or set by hand.

import {get, modelPath, request} from './api.js';
import {quantile} from './axis.js';
import {bandNames, inBands} from './bands.js';
import {levelBars} from './bars.js';
import {el, errorBox, field, select} from './dom.js';
import {curveChart, interpolated} from './lines.js';
import {LOSSES, effectScale} from './losses.js';

/** @typedef {import('./types.js').Component} Component */
/** @typedef {import('./types.js').Feature} Feature */
/** @typedef {import('./types.js').Model} Model */

/** The forms of an effect, with the types of feature that can take each. */
const FORMS = [
  {value: 'auto', label: 'Learned freely', types: ['numeric', 'cyclic', 'categorical'], about: 'The data decides the effect.'},
  {value: 'smooth', label: 'A smooth curve', types: ['numeric', 'cyclic'], about: 'The curve is learned with no steps or spikes.'},
  {value: 'linear', label: 'A straight line', types: ['numeric'], about: 'Only the slope is learned.'},
  {value: 'bands', label: 'Bands', types: ['numeric'],
    about: 'One effect is learned for each band. A band holds its lower end and not its upper one.'},
  {value: 'fixed-bands', label: 'Bands set by hand', types: ['numeric'],
    about: 'Each band keeps the effect that you give, and the other terms are fitted around it.'},
  {value: 'fixed', label: 'Set by hand', types: ['numeric', 'categorical'],
    about: 'The effect stays as you give it, and the other terms are fitted around it.'},
];

/** Enough points to hold both ends of every band that a feature may have. */
export const POINTS_OF_BANDS = 410;
const MOST_LINES = 1000;

/** @param {Model} model @param {string} term @returns {Feature | undefined} the term's feature, if it has a choice of forms */
export function shapeable(model, term) {
  const feature = model.features.find(({name}) => name === term);
  return feature && model.learner.type === 'auto' && formsFor(model, feature).length > 1 ? feature : undefined;
}

/** What has been decided about a feature's form, in a word or two; or nothing. @param {Feature | undefined} feature */
export function formName(feature) {
  const form = feature ? formOf(feature) : 'auto';
  return form === 'auto' ? '' : String(FORMS.find(({value}) => value === form)?.label);
}

/** @param {string} name @param {(version: number) => Promise<void>} shaped is told the version before the change */
export function shapingPanel(name, shaped) {
  const element = el('section', {id: 'shaping', className: 'card', hidden: true, tabIndex: -1});
  return {
    element,
    /** @param {Model} model @param {Feature} feature @param {() => void} closed gives the keyboard back */
    async open(model, feature, closed) {
      const query = new URLSearchParams({term: feature.name, points: String(POINTS_OF_BANDS), spacing: 'data'});
      const {components} = await get(`${modelPath(name)}/components?${query}`);
      const close = () => {
        element.hidden = true;
        element.replaceChildren();
        closed();
      };
      element.replaceChildren(shapingForm(model, feature, components[0], close, async (json) => {
        const path = `${modelPath(name)}/features/-?column=${encodeURIComponent(feature.name)}`;
        const {version} = await (await request(path, {method: 'PUT', json})).json();
        await shaped(version - 1);
        close();
      }));
      element.hidden = false;
      element.focus();
      element.scrollIntoView({block: 'nearest'});
    },
  };
}

/**
 * @param {Model} model @param {Feature} feature @param {Component} present
 * @param {() => void} cancel @param {(feature: Feature) => Promise<void>} apply
 */
function shapingForm(model, feature, present, cancel, apply) {
  const errors = errorBox();
  const numeric = feature.type === 'numeric';
  const multiplies = ['log', 'odds'].includes(LOSSES[model.loss].scale);
  const form = select(formsFor(model, feature).map(({value, label}) => [value, label]), formOf(feature));
  const cuts = el('input', {value: (feature.breaks ?? (numeric ? typicalValues(present, [0.2, 0.4, 0.6, 0.8]) : [])).join('; ')});
  const ownPoints = feature.fixed && !feature.breaks ? feature.fixed.x : undefined;
  const points = el('input', {value: numeric ? (ownPoints ?? typicalValues(present, [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1])).join('; ') : ''});
  const cutsField = field('Cut points', cuts);
  const pointsField = field('Points, between which it is straight', points);
  const about = el('p', 'hint');
  const lines = el('fieldset', 'fields lines');
  const preview = el('div', 'stack preview');
  const submit = el('button', 'primary', 'Apply');
  /** What is set by hand: a line for each level, band or point. @type {{x: number | string, effect: () => number}[]} */
  let byHand = [];
  /** A line keeps its control while others come and go, and with it what was typed. @type {Map<string, ReturnType<typeof line>>} */
  const known = new Map();

  /** An effect that is left as it was shown keeps all its digits. @param {string} label @param {number} effect */
  function line(label, effect) {
    const shown = String(Number((multiplies ? Math.exp(effect) : effect).toPrecision(4)));
    const input = el('input', {type: 'number', step: 'any', value: shown});
    return {
      element: field(label, input),
      effect() {
        const given = multiplies ? Math.log(input.valueAsNumber) : input.valueAsNumber;
        if (!Number.isFinite(given)) {
          throw new Error(`Give ${multiplies ? 'a relativity above 0' : 'a number'} for ${label}.`);
        }
        return feature.fixed && input.value === shown ? effect : given;
      },
    };
  }

  /** @returns {{label: string, x: number | string, effect: number}[]} the lines of the chosen form, at their present effects */
  function presentLines() {
    if (form.value === 'fixed-bands') {
      const breaks = numbersIn(cuts, 'Cut points');
      const {y} = inBands(present, breaks);
      const below = breaks[0] - Math.max(1, Math.abs(breaks[0]));
      return bandNames(breaks).map((label, band) => ({label, x: band ? breaks[band - 1] : below, effect: y[band]}));
    }
    if (form.value !== 'fixed') {
      return [];
    }
    if (numeric) {
      const chosen = numbersIn(points, 'Points');
      const [x, y] = ownPoints ? [ownPoints.map(Number), feature.fixed?.y ?? []] : [present.x.map(Number), present.y];
      const effects = interpolated(x, y, chosen.map((point) => Math.max(x[0], Math.min(point, x[x.length - 1]))));
      return chosen.map((point, i) => ({label: `at ${point}`, x: point, effect: effects[i] ?? 0}));
    }
    if (present.x.length > MOST_LINES) {
      throw new Error(`${feature.name} has more than ${MOST_LINES} levels. Set their effects through the API, with 'fixed'.`);
    }
    return present.x.map((level, i) => ({label: String(level), x: level, effect: present.y[i]}));
  }

  function followForm() {
    cutsField.hidden = !form.value.endsWith('bands');
    pointsField.hidden = form.value !== 'fixed' || !numeric;
    about.textContent = `${FORMS.find(({value}) => value === form.value)?.about}`
      + (form.value === 'auto' ? '' : ' Pairs that were found with this feature are dropped.');
    lines.hidden = true;
    preview.replaceChildren();
    const wanted = presentLines().map(({label, x, effect}) => {
      const own = known.get(label) ?? line(label, effect);
      known.set(label, own);
      return {x, ...own};
    });
    byHand = wanted;
    lines.hidden = wanted.length === 0;
    lines.replaceChildren(
      el('legend', 'hint', multiplies ? `Relativities, which multiply ${LOSSES[model.loss].scale === 'odds' ? 'the odds' : 'the prediction'}` : `What is added to ${effectScale(model)}`),
      ...wanted.map(({element}) => element));
    drawPreview();
  }

  /** The classes of a target each have a curve, so no one curve could stand for them. */
  function drawPreview() {
    const {breaks, fixed} = chosenFeature();
    if ((!breaks && !fixed) || model.loss === 'multinomial') {
      return;
    }
    const before = breaks ? inBands(present, breaks) : present;
    const after = {...before, lower: undefined, upper: undefined, y: fixed?.y ?? before.y};
    const all = [0, ...after.y, ...before.y];
    const margin = 0.12 * (Math.max(...all) - Math.min(...all)) || 1;
    /** @type {[number, number]} */
    const range = [Math.min(...all) - margin, Math.max(...all) + margin];
    preview.replaceChildren(
      fixed && numeric && !breaks
        ? curveChart(drawnThrough(present, fixed.x.map(Number), fixed.y), range, () => {}, present)
        : levelBars(after, range, el('input'), fixed ? before : undefined),
      el('p', 'hint', fixed ? `What it will add to ${effectScale(model)}. Dashes show the present effect.`
        : 'The present effect averaged over each band, and the band’s share of the rows.'));
  }

  /** Settings that the chosen form rules out are left out. @returns {Feature} */
  function chosenFeature() {
    const banded = form.value.endsWith('bands');
    const fixed = form.value.startsWith('fixed');
    return {
      ...feature,
      shape: ['smooth', 'linear'].includes(form.value) ? form.value : undefined,
      breaks: banded ? numbersIn(cuts, 'Cut points') : undefined,
      fixed: fixed ? {x: byHand.map(({x}) => x), y: byHand.map(({effect}) => effect())} : undefined,
      monotone: fixed ? undefined : feature.monotone,
      extrapolate: banded || fixed ? undefined : feature.extrapolate,
    };
  }

  const view = el('form', {className: 'stack', noValidate: true},
    el('h3', {}, `Shape ${feature.name}`),
    el('div', 'columns',
      el('div', 'stack',
        el('div', {className: 'fields wide', onchange: () => errors.guard(followForm)}, field('Form', form), cutsField, pointsField),
        about, lines),
      preview),
    errors.element,
    el('div', 'actions', submit, el('button', {type: 'button', onclick: cancel}, 'Close'),
      el('span', 'hint', 'The model changes at once. A snapshot keeps it as it was.')));
  lines.onchange = () => errors.guard(drawPreview);
  view.onsubmit = async (event) => {
    event.preventDefault();
    Object.assign(submit, {disabled: true, textContent: 'Fitting…'});
    await errors.guard(() => {
      followForm();
      return apply(chosenFeature());
    });
    Object.assign(submit, {disabled: false, textContent: 'Apply'});
  };
  errors.guard(followForm);
  return view;
}

/** One effect that is set by hand cannot serve several classes. @param {Model} model @param {Feature} feature */
const formsFor = (model, feature) =>
  FORMS.filter(({value, types}) => types.includes(feature.type) && !(value.startsWith('fixed') && model.loss === 'multinomial'));

/** @param {Feature} feature */
function formOf({shape, breaks, fixed}) {
  if (breaks?.length) {
    return fixed ? 'fixed-bands' : 'bands';
  }
  return fixed ? 'fixed' : shape ?? 'auto';
}

/** A comma may be a decimal mark or part of 1,000, so it parts two numbers only before a space. @param {HTMLInputElement} input @param {string} label */
function numbersIn(input, label) {
  const texts = input.value.split(/,?[;\s]+/).filter(Boolean);
  const wrong = texts.find((text) => !Number.isFinite(Number(text)));
  if (wrong !== undefined || texts.length === 0) {
    throw new Error(`“${label}” ${wrong === undefined ? 'is empty' : `holds “${wrong}”, which is not a number`}. Write them as in 25; 40; 60.5.`);
  }
  return [...new Set(texts.map(Number))].sort((a, b) => a - b);
}

/** Round values near some quantiles of a feature. @param {Component} curve @param {number[]} fractions */
function typicalValues(curve, fractions) {
  const x = curve.x.map(Number);
  const values = fractions.map((fraction) => quantile(x, curve.share, fraction));
  const span = quantile(x, curve.share, 0.95) - quantile(x, curve.share, 0.05) || x[x.length - 1] - x[0] || 1;
  const unit = 10 ** (Math.floor(Math.log10(span)) - 1);
  const rounded = new Set(values.map((value) => Number((Math.round(value / unit) * unit).toPrecision(12))));
  // As a cut point, the least value would leave the first band empty.
  const above = [...rounded].filter((value) => fractions[0] === 0 || value > x[0]);
  return above.length ? above : [x[Math.min(1, x.length - 1)]];
}

/**
 * A curve that is straight between some points and flat beyond them, drawn over the rows of the present one.
 * @param {Component} present @param {number[]} x @param {number[]} y @returns {Component}
 */
function drawnThrough(present, x, y) {
  const shares = new Map(present.x.map((value, i) => [Number(value), present.share[i]]));
  const along = [...new Set([...shares.keys(), ...x])].sort((a, b) => a - b);
  const effects = interpolated(x, y, along.map((value) => Math.max(x[0], Math.min(value, x[x.length - 1]))));
  return {...present, x: along, y: effects.map(Number), lower: undefined, upper: undefined, share: along.map((value) => shares.get(value) ?? 0)};
}
