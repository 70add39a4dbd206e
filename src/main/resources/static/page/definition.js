// The choices that make a model's definition, starting from what the service inferred.

import {check, el, field, select, table, tableRow} from './dom.js';
import {number} from './format.js';

/** @typedef {import('./types.js').Column} Column */

/** @type {[string, string][]} */
const TYPES = [
  ['numeric', 'number'], ['categorical', 'category'], ['timestamp', 'date or time'], ['cyclic', 'cycle'], ['', 'leave out'],
];

/** @type {[string, string][]} */
const LOSSES = [
  ['squared', 'A number'], ['logistic', 'Yes or no'], ['poisson', 'A count'], ['gamma', 'A positive amount'],
  ['huber', 'A number with outliers'],
];

/** @param {string} fileName @param {Column[]} columns */
export function definitionForm(fileName, columns) {
  const name = el('input', {name: 'name', required: true, value: modelName(fileName)});
  const target = select(columns.map((column) => [column.name, column.name]), columns.at(-1)?.name);
  const loss = select(LOSSES);
  const positive = select([]);
  const positiveField = field('The value that means yes', positive);
  const pairs = el('input', {type: 'checkbox', checked: true});
  const rows = columns.map(columnRow);

  function followLoss() {
    positiveField.hidden = loss.value !== 'logistic';
  }

  function followTarget() {
    const column = columns[target.selectedIndex];
    const classes = column.type === 'categorical' || (column.distinct === 2 && column.samples.length === 2);
    const labels = [...column.samples].sort().reverse();
    loss.value = classes ? 'logistic' : 'squared';
    positive.replaceChildren(...labels.map((value) => el('option', {value}, value)));
    rows.forEach((row) => (row.element.hidden = row.name === column.name));
    followLoss();
  }

  target.name = 'target';
  target.onchange = followTarget;
  loss.onchange = followLoss;
  followTarget();
  return {
    columns: JSON.stringify(columns),
    elements: [
      el('section', 'card stack', el('h2', {}, 'What to predict'),
        el('div', 'fields wide', field('Target', target), field('It is', loss), positiveField, field('Name of the model', name)),
        check('Look for pairs of columns that act together', pairs)),
      el('section', 'card stack', el('h2', {}, 'What to predict it from'),
        table(['Column', 'Type', 'Values'], el('tbody', {}, ...rows.map((row) => row.element)))),
    ],
    definition() {
      const features = rows.filter((row) => !row.element.hidden).map((row) => row.feature()).filter((f) => f.type);
      if (features.length === 0) {
        throw new Error('Every column is left out. Give at least one a type.');
      }
      return {
        name: name.value.trim(),
        target: target.value,
        loss: loss.value,
        positiveClass: positiveField.hidden ? undefined : positive.value,
        interactions: pairs.checked ? 'auto' : 'none',
        features,
      };
    },
  };
}

/** @param {Column} column */
function columnRow(column) {
  const type = select(TYPES, column.type ?? '');
  const period = el('input', {type: 'number', step: 'any', placeholder: 'period', hidden: true});
  type.ariaLabel = `Type of ${column.name}`;
  period.ariaLabel = `Period of ${column.name}`;
  type.onchange = () => (period.hidden = type.value !== 'cyclic');
  const notes = [column.missing ? `${number(column.missing)} missing.` : '', column.note ?? ''].join(' ').trim();
  return {
    name: column.name,
    element: tableRow(column.name, el('div', 'actions', type, period),
      el('div', 'hint', column.samples.slice(0, 4).join(' · '), el('p', {}, el('em', {}, notes)))),
    feature: () => ({name: column.name, type: type.value, period: period.hidden ? undefined : period.valueAsNumber}),
  };
}

/** @param {string} fileName */
function modelName(fileName) {
  return fileName.replace(/(\.[a-z]+)+$/i, '').replace(/[^\w.-]+/g, '-').replace(/^[_.-]+/, '').slice(0, 100) || 'model';
}
