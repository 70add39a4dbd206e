// One model's view, which follows the model as it learns.

import {download, get, modelPath, request} from './api.js';
import {confirmed, el, errorBox, keepFresh, warningList} from './dom.js';
import {measureName, number, outcome, percent} from './format.js';
import {learningCurve} from './lines.js';
import {snapshotsPanel} from './snapshots.js';
import {termsPanel} from './terms.js';
import {freshWarnings} from './training.js';
import {whatIfPanel} from './whatif.js';

/** @typedef {import('./types.js').Model} Model */
/** @typedef {import('./types.js').Metrics} Metrics */

/** @param {string} name */
export function modelView(name) {
  const path = modelPath(name);
  const loading = errorBox();
  const acting = errorBox();
  const subtitle = el('p', 'hint');
  const facts = el('dl', {className: 'card facts', hidden: true});
  const empty = el('p', {className: 'card', hidden: true}, `No observations yet. Post some to /api/v1${path}/observations.`);
  const terms = termsPanel(name);
  const whatIf = whatIfPanel(name);
  const curve = el('div');
  const learning = el('section', 'card stack', el('h2', {}, 'Learning curve'), curve);
  const snapshots = snapshotsPanel(name, () => loading.guard(refresh));
  const trained = [terms.element, whatIf.element, learning];
  let shown = '';

  async function refresh() {
    /** @type {Model} */
    const model = await get(path);
    const stamp = `${model.createdAt} ${model.version}`;
    if (stamp === shown) {
      return;
    }
    subtitle.textContent = `Predicts ${outcome(model)} · ${model.loss} loss · ${model.learner.type} learner · version ${model.version}`;
    await snapshots.load();
    empty.hidden = model.observations > 0;
    if (model.observations > 0) {
      const [{components}, metrics] = await Promise.all([get(`${path}/components?points=120`), get(`${path}/metrics`)]);
      facts.replaceChildren(...summary(model, metrics));
      terms.show(model, components);
      whatIf.show(model, components);
      curve.replaceChildren(learningCurve(metrics));
    }
    [facts, ...trained].forEach((element) => (element.hidden = model.observations === 0));
    shown = stamp;
  }

  async function remove() {
    if (await confirmed(`Delete ${name} and all its snapshots? This cannot be undone.`, 'Delete')) {
      await request(path, {method: 'DELETE'});
      location.hash = '#/';
    }
  }

  const save = () => download(`${path}/export`, 'application/json', `${name}.json`);
  const head = el('div', 'stack',
    el('div', 'spread', el('div', {}, el('h1', {}, name), subtitle),
      el('div', 'actions',
        el('button', {onclick: () => acting.guard(save)}, 'Export'),
        el('button', {className: 'danger', onclick: () => acting.guard(remove)}, 'Delete model'))),
    loading.element, acting.element, warningList(freshWarnings.get(name) ?? []), facts, empty);
  freshWarnings.delete(name);
  trained.forEach((element) => (element.hidden = true));
  keepFresh(head, () => loading.guard(refresh));
  return [head, terms.element, whatIf.element, el('div', 'columns', learning, snapshots.element)];
}

/** @param {Model} model @param {Metrics} metrics */
function summary(model, {measure, recent}) {
  const facts = [['Observations', number(model.observations)]];
  if (recent) {
    facts.push([`Recent ${measureName(measure)}`, number(recent.loss)], ['With no features', number(recent.baseline)]);
  }
  if (recent && recent.baseline > 0) {
    const gain = 1 - recent.loss / recent.baseline;
    facts.push(['The model is', `${percent(Math.abs(gain))} ${gain < 0 ? 'worse' : 'better'}`]);
  }
  return facts.map(([label, value]) => el('div', {}, el('dt', {}, label), el('dd', {}, value)));
}
