// The first view: a place to drop a file, and the list of models.

import {get, modelPath, request} from './api.js';
import {el, errorBox, keepFresh, table, tableRow} from './dom.js';
import {acceptDrops, fileButton} from './files.js';
import {gain, measureName, number, time} from './format.js';
import {trainingView} from './training.js';
import {importView} from './transfer.js';

const PAGE_SIZE = 50;
/** A score costs the service a model's load, so that of a model which keeps learning is fetched only this often. */
const SCORE_MILLIS = 30_000;

/** @param {(view: HTMLElement[]) => void} show */
export function homeView(show) {
  return [dropZone((file) => show(trainingView(file)), (file) => show(importView(file))), modelList()];
}

/** @param {(file: File) => void} open @param {(file: File) => void} openModel */
function dropZone(open, openModel) {
  const errors = errorBox();
  const sample = async () => open(new File([await (await request('/sample', {accept: 'text/csv'})).blob()], 'sample.csv'));
  return acceptDrops(el('section', 'card stack drop',
    el('h1', {}, 'See what drives your data'),
    el('p', 'hint', 'Drop a CSV, Excel or Parquet file here. You get predictions, and one curve for each column.'),
    el('div', 'actions',
      fileButton('Choose a file', open),
      el('button', {onclick: () => errors.guard(sample)}, 'Try a generated sample'),
      fileButton('Import a model', openModel, '')),
    errors.element), open);
}

function modelList() {
  const errors = errorBox();
  const body = el('tbody');
  const place = el('span', 'hint');
  let page = 0;
  let shown = '';
  /** @type {Map<string, {cell: HTMLElement, stamp: string, at: number}>} */
  let scores = new Map();
  /** @param {number} by */
  const turn = (by) => errors.guard(() => load(page + by));
  const previous = el('button', {onclick: () => turn(-1)}, 'Previous');
  const next = el('button', {onclick: () => turn(1)}, 'Next');
  const pager = el('div', 'actions', previous, next, place);
  const list = el('section', {className: 'card stack', hidden: true},
    el('h2', {}, 'Models'), table(['Name', 'Target', 'Loss', 'Observations', 'Recent score', 'Updated'], body), pager);

  /** @param {number} wanted */
  async function load(wanted) {
    /** @type {{models: import('./types.js').Model[], total: number}} */
    const {models, total} = await get(`/models?page=${wanted}&size=${PAGE_SIZE}`);
    page = wanted;
    list.hidden = total === 0;
    pager.hidden = total <= PAGE_SIZE && page === 0;
    previous.disabled = page === 0;
    next.disabled = (page + 1) * PAGE_SIZE >= total;
    place.textContent = `Page ${page + 1} of ${Math.ceil(total / PAGE_SIZE)}`;
    if (shown !== JSON.stringify(models)) {
      shown = JSON.stringify(models);
      scores = new Map(models.map(({name}) => [name, scores.get(name) ?? {cell: el('span'), stamp: '', at: 0}]));
      const focused = body.querySelector('a:focus')?.textContent;
      body.replaceChildren(...models.map((model) => tableRow(
        el('a', {href: `#/models/${model.name}`}, model.name),
        model.target, model.loss, number(model.observations), scores.get(model.name)?.cell ?? '', time(model.updatedAt))));
      [...body.querySelectorAll('a')].find((link) => link.textContent === focused)?.focus();
    }
    for (const {name, createdAt, version, observations} of models) {
      const score = scores.get(name);
      const stamp = `${createdAt} ${version}`;
      if (score && observations > 0 && score.stamp !== stamp && Date.now() - score.at > SCORE_MILLIS && list.isConnected) {
        Object.assign(score, {stamp, at: Date.now()});
        // One damaged model must not take the list with it.
        score.cell.replaceChildren(...await get(`${modelPath(name)}/metrics`).then(scoreWords, () => ['unavailable']));
      }
    }
  }

  const section = el('div', 'stack', errors.element, list);
  keepFresh(section, () => turn(0));
  return section;
}

/** @param {import('./types.js').Metrics} metrics */
function scoreWords({measure, recent, warnings}) {
  const notes = [
    recent ? '' : 'none since its features changed',
    recent?.baseline ? `${gain(recent)} than a constant` : '',
    warnings.length ? 'has warnings' : '',
  ].filter(Boolean);
  return [recent ? `${measureName(measure)} ${number(recent.loss, 3)} ` : '', el('span', 'hint', notes.join(' · '))];
}
