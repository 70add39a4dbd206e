// From a file to a trained model: reading it, choosing what to learn, and sending it.

import {Problem, modelPath, request, upload} from './api.js';
import {definitionForm} from './definition.js';
import {check, el, errorBox, field, select, warningList} from './dom.js';
import {number, percent} from './format.js';

/** The warnings of the batch that a model was just trained on, for its view to show once. @type {Map<string, string[]>} */
export const freshWarnings = new Map();

/** @param {File} file */
export function trainingView(file) {
  const errors = errorBox();
  const summary = el('p', 'hint');
  const choices = el('div', 'stack');
  const bar = el('progress', {ariaLabel: 'Progress'});
  const status = el('p', {className: 'hint', role: 'status'});
  const working = el('div', {hidden: true}, bar, status);
  const submit = el('button', 'primary', 'Train');
  const skip = el('input', {type: 'checkbox'});
  const reading = readingOptions(() => run(preview));
  /** @type {ReturnType<typeof definitionForm> | undefined} */
  let form;

  /** @param {string} path @param {URLSearchParams} query @param {string} afterwards */
  const send = (path, query, afterwards) => upload(`${path}?${query}`, file, (share) => {
    bar.value = share;
    status.textContent = share < 1 ? `Sending, ${percent(share)}` : afterwards;
    if (share >= 1) {
      bar.removeAttribute('value');
    }
  });

  async function preview() {
    /** @type {import('./types.js').Preview} */
    const found = await send('/preview', reading.query(), 'Reading the columns…');
    summary.textContent = `${number(found.rows)} rows, ${found.columns.length} columns`;
    if (form?.columns !== JSON.stringify(found.columns)) {
      form = definitionForm(file.name, found.columns);
      choices.replaceChildren(warningList(found.warnings), ...form.elements);
    }
  }

  /** @param {{name: string}} definition */
  async function train(definition) {
    const path = modelPath(definition.name);
    const query = reading.query();
    if (skip.checked) {
      query.set('onError', 'skip');
    }
    await request('/models', {method: 'POST', json: definition});
    try {
      freshWarnings.set(definition.name, (await send(`${path}/observations`, query, 'Learning…')).warnings);
    } catch (error) {
      // The model is empty, and would only stand in the way of the next try.
      await request(path, {method: 'DELETE'}).catch(() => {});
      throw error;
    }
    location.hash = `#/models/${definition.name}`;
  }

  /** @param {() => Promise<void>} step */
  async function run(step) {
    submit.disabled = true;
    working.hidden = false;
    await errors.guard(() => step().catch((error) => {
      reading.element.open ||= error instanceof Problem && Boolean(error.parameter);
      throw error;
    }));
    submit.disabled = false;
    submit.textContent = form ? 'Train' : 'Read again';
    working.hidden = true;
  }

  const view = el('form', {id: 'training', className: 'stack'},
    choices,
    el('div', 'card stack', reading.element, check('Skip rows that cannot be read', skip)),
    errors.element, working, el('div', 'actions', submit));
  view.onsubmit = (event) => {
    event.preventDefault();
    run(() => (form ? train(form.definition()) : preview()));
  };
  run(preview);
  return [el('div', {}, el('h1', {}, file.name), summary), view];
}

/** The parameters that settle a file with two readings. @param {() => void} changed */
function readingOptions(changed) {
  /** @param {string[]} values */
  const oneOf = (...values) => select([['', 'detect'], ...values.map((v) => /** @type {[string, string]} */ ([v, v]))]);
  const controls = {
    decimal: oneOf('point', 'comma'),
    dateOrder: oneOf('dmy', 'mdy', 'ymd'),
    epoch: oneOf('seconds', 'millis', 'excel'),
    delimiter: oneOf('comma', 'semicolon', 'tab', 'pipe'),
    encoding: el('input', {placeholder: 'detect'}),
    headerRow: el('input', {type: 'number', min: '1', placeholder: 'detect'}),
    sheet: el('input', {placeholder: 'detect'}),
  };
  const entries = Object.entries(controls);
  return {
    element: el('details', {onchange: changed}, el('summary', {}, 'How to read the file'),
      el('div', 'fields', ...entries.map(([name, control]) => field(name, control)))),
    query: () => new URLSearchParams(entries.filter(([, c]) => c.value).map(([name, c]) => [name, c.value])),
  };
}
