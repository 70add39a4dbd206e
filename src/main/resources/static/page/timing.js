// The choices of a new model that concern time: what it forecasts by, and whether it forgets.

import {check, el, field, select} from './dom.js';

/** @typedef {import('./types.js').Column} Column */

/** A column is proposed to name a series if its levels times the number of times come this close to the number of rows. */
const NEARLY = 0.15;

/**
 * @param {Column[]} columns @param {number} rowCount
 * @param {(column: string) => void} becameKey is told of a column that now names a series
 */
export function timingControls(columns, rowCount, becameKey) {
  const time = select([]);
  const holidays = el('input', {placeholder: 'such as US, DE or AU-VIC'});
  const horizon = el('input', {type: 'number', min: '1', placeholder: 'never forget'});
  const keys = columns.filter(({type, whole}) => type === 'categorical' || whole).map((column) => {
    const box = el('input', {type: 'checkbox', onchange: () => box.checked && becameKey(column.name)});
    return {column, box, label: check(column.name, box)};
  });
  const timeField = field('Time', time);
  const holidaysField = field('Holidays of', holidays);
  const series = el('fieldset', 'actions', el('legend', 'hint', 'The columns that together name a series, such as a store and a product'),
    ...keys.map(({label}) => label));
  const about = el('p', 'hint');
  let proposed = false;

  function followTime() {
    holidaysField.hidden = !time.value;
    series.hidden = !time.value || keys.every(({label}) => label.hidden);
    about.textContent = time.value ? 'A model with a time forecasts, and follows each series’ level by itself.'
      : 'Set a horizon only if the rows are in order and their pattern drifts. The latest rows then count most.'
        + ' The horizon is how many rows ahead of the last one learned you need predictions.';
    const times = columns.find(({name}) => name === time.value)?.distinct ?? 0;
    const likely = keys.find(({column, label}) =>
      !label.hidden && column.distinct > 1 && Math.abs(column.distinct * times / rowCount - 1) < NEARLY);
    if (likely && !proposed) {
      proposed = likely.box.checked = true;
      becameKey(likely.column.name);
    }
  }

  time.onchange = followTime;
  return {
    element: el('section', 'card stack', el('h2', {}, 'Time'),
      el('div', 'fields wide', timeField, holidaysField, field('Forget old rows, with the horizon', horizon)), series, about),
    /** @param {{name: string, type: string}[]} features as they are chosen now @param {string} loss */
    follow(features, loss) {
      const times = features.filter(({type}) => type === 'timestamp' && loss !== 'multinomial').map(({name}) => name);
      if (JSON.stringify([...times, '']) !== JSON.stringify([...time.options].map(({value}) => value))) {
        time.replaceChildren(...times.map((value) => el('option', {value}, value)), el('option', {value: ''}, 'none'));
        time.value = times.length === 1 ? times[0] : '';
      }
      timeField.hidden = times.length === 0;
      for (const {column, box, label} of keys) {
        const type = features.find(({name}) => name === column.name)?.type;
        label.hidden = type === undefined;
        box.checked &&= type === 'categorical';
      }
      followTime();
    },
    /** The fields of the definition. */
    definition() {
      const named = keys.filter(({box}) => time.value && box.checked).map(({column}) => column.name);
      return {
        time: timeField.hidden ? undefined : time.value || 'none',
        series: named.length ? named : undefined,
        holidays: (time.value && holidays.value.trim().toUpperCase()) || undefined,
        forgetting: horizon.value ? {horizon: horizon.valueAsNumber} : undefined,
      };
    },
  };
}
