// The past of one series and its forecast.

import {Problem, download, get, modelPath, request, save} from './api.js';
import {el, errorBox, field, select, table, tableRow, warningList} from './dom.js';
import {measureName, number, percent} from './format.js';
import {forecastChart} from './lines.js';
import {LOSSES} from './losses.js';

/** @typedef {import('./types.js').Model} Model */
/** @typedef {import('./types.js').Past} Past */

const LEAST_PAST = 160;
const PAST_PER_STEP = 6;
const MOST_ROWS = 10_000;
/** The other features are held at their middle value among this many of the latest rows, so that one odd row does not count. */
const HELD_ROWS = 5;
const SHARED_TIMES = 'Several rows share each time, and the chart shows their mean. If they belong to different series,'
  + ' train again and tick the columns that name a series.';

/** @param {string} name */
export function forecastPanel(name) {
  const path = modelPath(name);
  const errors = errorBox();
  const steps = el('input', {type: 'number', min: '1', max: '1000', value: '14'});
  const fields = el('div', {className: 'fields', onchange: () => errors.guard(draw)});
  const chart = el('div', 'stack');
  const backtest = el('div');
  const saveAll = el('button', {onclick: () => errors.guard(() =>
    download(`${path}/forecasts?${new URLSearchParams({steps: steps.value, ...level()})}`, 'text/csv', `${name}-forecasts.csv`))},
  'Download every series');
  /** The forecasts that the chart shows. @type {import('./types.js').Forecast[]} */
  let drawn = [];
  const saveShown = el('button', {hidden: true, onclick: () => {
    const lines = drawn.map(({time, prediction, lower, upper}) => [time, prediction, lower, upper].join(','));
    const series = [...keys.values()].map((list) => `-${list.value}`).join('');
    save(new Blob([['time,prediction,lower,upper', ...lines, ''].join('\r\n')], {type: 'text/csv'}), `${name}${series}-forecast.csv`);
  }}, 'Download this forecast');
  const element = el('section', {id: 'forecast', className: 'card stack', hidden: true},
    el('div', 'spread', el('h2', {}, 'Forecast'), el('div', 'actions', saveShown, saveAll)), fields, errors.element, chart, backtest);
  /** @type {Map<string, HTMLSelectElement>} */
  let keys = new Map();
  /** @type {Model} */
  let model;
  let drawings = 0;

  /** @returns {Record<string, string>} */
  const level = () => (LOSSES[model.loss].intervals ? {_level: '0.9'} : {});
  /** The columns whose future the service cannot know. */
  const others = () => [...model.features.map((feature) => feature.name), ...(model.offset ? [model.offset] : [])]
    .filter((column) => column !== model.time && !keys.has(column));

  /** A key that may only read gets no training rows. @param {Record<string, string>} query @returns {Promise<Past>} */
  const pastOf = (query) => get(`${path}/past?${new URLSearchParams(query)}`).catch((error) => {
    if (error instanceof Problem && error.status === 403 && others().length === 0) {
      return {rows: [], complete: true, nextTimes: []};
    }
    throw error;
  });

  /** @param {Record<string, string>} query @param {Past} past @returns {Promise<{forecasts: import('./types.js').Forecast[], warnings: string[]}>} */
  async function forecastOf(query, {rows, nextTimes}) {
    if (others().length === 0) {
      return get(`${path}/forecasts?${new URLSearchParams({...query, ...level()})}`);
    }
    if (rows.length === 0 || nextTimes.length === 0) {
      throw new Error(`The model keeps too few rows of this series to tell its ${others().join(', ')}. Give future rows to “Predict a file”.`);
    }
    const held = Object.fromEntries([...others(), ...keys.keys()].map((column) => [column, middle(rows.slice(-HELD_ROWS), column)]));
    const json = nextTimes.map((time) => ({...held, [String(model.time)]: time}));
    const {predictions, warnings} = await (await request(`${path}/predictions?${new URLSearchParams(level())}`, {method: 'POST', json})).json();
    return {forecasts: nextTimes.map((time, step) => ({time, ...predictions[step]})), warnings};
  }

  async function draw() {
    const drawing = ++drawings;
    const query = {...Object.fromEntries([...keys].map(([key, list]) => [key, list.value])), steps: steps.value || '1'};
    const rows = Math.min(MOST_ROWS, Math.max(LEAST_PAST, PAST_PER_STEP * Number(query.steps)));
    const past = await pastOf({...query, rows: String(rows)});
    const {forecasts, warnings} = await forecastOf(query, past).catch((error) => {
      chart.replaceChildren();
      saveShown.hidden = true;
      throw error;
    });
    if (drawing === drawings) {
      drawn = forecasts;
      saveShown.hidden = false;
      const observed = meansByTime(past.rows, model);
      const shared = observed.length < past.rows.length / 2 ? [SHARED_TIMES] : [];
      chart.replaceChildren(
        forecastChart(model.target, observed, forecasts),
        el('p', 'hint', el('i', 'key-constant'), past.complete ? 'Observed' : 'Observed, in the rows that the model keeps',
          el('i', 'key-model'), level()._level ? 'Forecast, with its 90% interval.' : 'Forecast.',
          others().length ? ` It holds ${others().join(', ')} at recent values. For other values, give future rows to “Predict a file”.` : ''),
        warningList([...shared, ...warnings]),
        el('details', {}, el('summary', 'hint', 'The same as a table'), table(['Time', 'Forecast', 'Interval'], el('tbody', {},
          ...forecasts.map(({time, prediction, lower, upper}) => tableRow(time.replace('T00:00:00', '').replace('T', ' '), number(prediction),
            lower === undefined || upper === undefined ? '' : `${number(lower)} to ${number(upper)}`))))));
    }
  }

  /** @param {import('./types.js').Component[]} components */
  async function chooseSeries(components) {
    const before = keys;
    keys = new Map((model.series ?? []).map((key) => [key, select([])]));
    // With several columns, most combinations of their levels may be no series. That of the latest row is one.
    const latest = keys.size > 1 && before.size === 0 ? (await pastOf({rows: '1'})).rows[0] : undefined;
    for (const key of keys.keys()) {
      const list = before.get(key) ?? select([]);
      const chosen = list.value || String(latest?.[key] ?? '');
      const levels = (components.find(({term}) => term === key)?.x ?? []).map(String);
      if (levels.length !== list.options.length) {
        list.replaceChildren(...levels.map((value) => el('option', {value, selected: value === chosen}, value)));
      }
      keys.set(key, list);
    }
    if (!steps.isConnected || before.size !== keys.size) {
      fields.replaceChildren(...[...keys].map(([key, list]) => field(key, list)), field('Steps ahead', steps));
    }
  }

  return {
    element,
    /** @param {Model} current @param {import('./types.js').Component[]} components @param {import('./types.js').Metrics} metrics */
    show(current, components, {byLead, measure}) {
      model = current;
      element.hidden = byLead === undefined;
      if (byLead) {
        backtest.replaceChildren(byLead.length ? backtestTable(byLead, measure) : '');
        errors.guard(async () => {
          await chooseSeries(components);
          saveAll.hidden = others().length > 0;
          await draw();
        });
      }
    },
  };
}

/** @param {import('./types.js').Lead[]} byLead @param {string} measure */
function backtestTable(byLead, measure) {
  return el('details', {}, el('summary', 'hint', 'How past forecasts fared, over all series'),
    table(['Steps ahead', measureName(measure), 'Inside the 90% interval'], el('tbody', {},
      ...byLead.map(({from, to, loss, coverage}) =>
        tableRow(from === to ? `${to}` : `${from} to ${to}`, number(loss), coverage === undefined ? '' : percent(coverage))))));
}

/** @param {Past['rows']} rows @param {string} column */
function middle(rows, column) {
  const values = rows.map((row) => row[column]).filter((value) => value !== undefined).sort((a, b) => (a < b ? -1 : Number(a > b)));
  return values[values.length >> 1] ?? null;
}

/** Several rows of a series may share a time. @param {Past['rows']} rows @param {Model} model @returns {[string, number][]} */
function meansByTime(rows, model) {
  /** @type {Map<string, number[]>} */
  const targets = new Map();
  for (const row of rows) {
    const time = String(row[String(model.time)]);
    targets.set(time, [...(targets.get(time) ?? []), Number(row[model.target])]);
  }
  return [...targets].map(([time, values]) => [time, values.reduce((sum, value) => sum + value) / values.length]);
}
