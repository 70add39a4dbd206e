// A live model's features: add, replace and drop.

import {modelPath, request} from './api.js';
import {confirmed, el, errorBox} from './dom.js';
import {featureControls} from './feature.js';

/** @typedef {import('./types.js').Feature} Feature */

/** @param {string} name @param {() => Promise<void>} changed */
export function featuresPanel(name, changed) {
  const errors = errorBox();
  const list = el('div', 'rows');
  const outcome = el('p', {role: 'status', tabIndex: -1});
  const summary = el('summary', {}, el('h2', {}, 'Change the features'));
  let shown = '';

  /** @param {string} method @param {string} feature @param {Feature | undefined} json @param {string} done */
  async function change(method, feature, json, done) {
    outcome.textContent = 'Fitting the model again…';
    // In the query, a name may hold characters that a path cannot.
    await request(`${modelPath(name)}/features/-?column=${encodeURIComponent(feature)}`, {method, json})
      .finally(() => outcome.replaceChildren());
    await changed();
    outcome.textContent = done;
    // The button that was pressed may be gone.
    outcome.focus();
  }

  /** @param {Feature} feature @param {string} loss */
  function row(feature, loss) {
    const controls = featureControls(feature);
    controls.followLoss(loss);
    /** @param {string} action @param {() => Promise<unknown>} act */
    const button = (action, act) =>
      el('button', {className: 'small', ariaLabel: `${action} ${feature.name}`, onclick: () => errors.guard(act)}, action);
    const replace = button('Replace', async () => {
      const wanted = controls.feature();
      const keepsCurve = wanted.type === feature.type && wanted.period === feature.period;
      if (keepsCurve || await confirmed(`Replace ${feature.name}? Its effect has to be learned again from new rows.`, 'Replace')) {
        await change('PUT', feature.name, wanted, `Replaced ${feature.name}.`);
      }
    });
    const drop = button('Drop', async () => {
      if (await confirmed(`Drop ${feature.name}? The model forgets its effect.`, 'Drop')) {
        await change('DELETE', feature.name, undefined, `Dropped ${feature.name}.`);
      }
    });
    replace.disabled = true;
    controls.element.oninput = () => (replace.disabled = false);
    return el('div', {}, el('strong', {}, feature.name), controls.element, el('div', {}, replace, drop));
  }

  const column = el('input', {name: 'feature', required: true, placeholder: 'column', ariaLabel: 'Column of the new feature'});
  const added = featureControls({name: 'the new feature', type: 'numeric'});
  const form = el('form', 'actions', column, added.element, el('button', {}, 'Add feature'));
  form.onsubmit = (event) => {
    event.preventDefault();
    const feature = {...added.feature(), name: column.value.trim()};
    errors.guard(async () => {
      if ([...list.querySelectorAll('strong')].some((known) => known.textContent === feature.name)) {
        throw new Error(`${feature.name} is a feature already. Change it in the list.`);
      }
      await change('PUT', feature.name, feature, `Added ${feature.name}. It has no effect until rows that hold it are learned.`);
      column.value = '';
    });
  };
  const element = el('details', {id: 'features', className: 'card', hidden: true}, summary, el('div', 'stack',
    el('p', 'hint', 'The other features keep what they have learned. A snapshot brings back the features that it had.'
      + ' To smooth an effect, band it or set it by hand, press “Shape” under its chart.'),
    list, form, errors.element, outcome));
  return {
    element,
    /** @param {import('./types.js').Model} model */
    show({features, loss, learner}) {
      element.hidden = features.length === 0 || learner.type !== 'auto';
      added.followLoss(loss);
      if (shown !== JSON.stringify(features)) {
        shown = JSON.stringify(features);
        list.replaceChildren(...features.map((feature) => row(feature, loss)));
      }
    },
  };
}
