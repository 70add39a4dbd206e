// One model's view, which follows the model as it learns.

import {get, modelPath, request} from './api.js';
import {confirmed, el, errorBox, keepFresh, warningList} from './dom.js';
import {featuresPanel} from './features.js';
import {fileCard} from './files.js';
import {forecastPanel} from './forecast.js';
import {measureName, number} from './format.js';
import {learningCurve} from './lines.js';
import {outcome} from './losses.js';
import {predictPanel} from './predicting.js';
import {snapshotsPanel} from './snapshots.js';
import {pointsFor, termsPanel} from './terms.js';
import {justTrained} from './training.js';
import {exportPanel} from './transfer.js';
import {driftNotice, scoreFacts, testPanel} from './trust.js';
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
  const alerts = el('div', {id: 'alerts', className: 'stack', ariaLive: 'polite'});
  const empty = el('p', {className: 'card', hidden: true},
    `No observations yet. Drop a file below, or post rows to /api/v1${path}/observations.`);
  const terms = termsPanel(name, () => loading.guard(refresh));
  const forecast = forecastPanel(name);
  const predict = predictPanel(name);
  const exports = exportPanel(name);
  const whatIf = whatIfPanel(name);
  const curve = el('div');
  const learning = el('section', 'card stack', el('h2', {}, 'Learning curve'), curve);
  const snapshots = snapshotsPanel(name, () => loading.guard(refresh), terms.offerSnapshots);
  const features = featuresPanel(name, () => loading.guard(refresh));
  const test = testPanel(name, () => model);
  const more = fileCard({
    id: 'more',
    title: 'Learn more rows',
    about: 'Drop a file with the same columns. The model goes on from where it is.',
    button: 'Choose a file to learn',
  }, async (_, send) => {
    const {accepted, warnings} = await send({path: `${path}/observations`, working: 'Learning…'});
    loading.guard(refresh);
    return [el('p', {}, `Learned ${number(accepted)} ${accepted === 1 ? 'row' : 'rows'}.`), warningList(warnings)];
  });
  const trained = [terms.overview, test.element, terms.element, whatIf.element, predict.element, learning];
  const {warnings: fresh = [], heldOut} = justTrained.get(name) ?? {};
  /** @type {Model} */
  let model;
  let shown = '';
  let alerted = '';

  /** Redraws only on a change, because a screen reader reads these out. @param {Metrics} metrics */
  function showAlerts({warnings, drift}) {
    const all = [...new Set([...warnings, ...(shown ? [] : fresh)])];
    if (alerted !== JSON.stringify([all, drift])) {
      alerted = JSON.stringify([all, drift]);
      alerts.replaceChildren(warningList(all), driftNotice(drift));
    }
    alerts.hidden = all.length + drift.length === 0;
  }

  async function refresh() {
    model = await get(path);
    const stamp = JSON.stringify([model.createdAt, model.version, model.features]);
    if (stamp === shown) {
      return;
    }
    subtitle.textContent = `Predicts ${outcome(model)} · ${model.loss} loss · ${model.learner.type} learner · version ${model.version}`;
    await snapshots.load();
    features.show(model);
    empty.hidden = model.observations > 0;
    if (model.observations > 0) {
      const [{components, intercepts}, metrics] =
        await Promise.all([get(`${path}/components?points=${pointsFor(model)}&spacing=data`), get(`${path}/metrics`)]);
      facts.replaceChildren(
        ...scoreFacts(['Observations', number(model.observations)], `Recent ${measureName(metrics.measure)}`, metrics.recent));
      if (!metrics.recent) {
        facts.append(el('div', 'unscored', el('dt', {}, 'Recent score'),
          el('dd', 'hint', 'The features have changed, so scoring starts again with the next rows learned. Meanwhile, use “Test on other rows”.')));
      }
      showAlerts(metrics);
      test.follow();
      terms.show(model, components, intercepts);
      whatIf.show(model, components);
      forecast.show(model, components, metrics);
      predict.show(model);
      curve.replaceChildren(learningCurve(metrics));
    }
    [facts, ...trained].forEach((element) => (element.hidden = model.observations === 0));
    forecast.element.hidden ||= model.observations === 0;
    const first = !shown;
    shown = stamp;
    if (first && heldOut) {
      testHeldOut(heldOut);
    }
  }

  /** @param {import('./types.js').HeldOut} rows */
  async function testHeldOut({file, query}) {
    await test.open(file, query);
    const learn = el('button', {onclick: () => {
      offer.remove();
      more.element.scrollIntoView({block: 'nearest'});
      more.open(file, query);
    }}, 'Learn them too');
    const offer = el('div', 'actions', el('span', 'hint', `The model has not learned the rows that were held out of ${file.name}.`), learn);
    test.element.append(offer);
  }

  async function remove() {
    if (await confirmed(`Delete ${name} and all its snapshots? This cannot be undone.`, 'Delete')) {
      await request(path, {method: 'DELETE'});
      location.hash = '#/';
    }
  }

  const head = el('div', 'stack',
    el('div', 'spread', el('div', {}, el('h1', {}, name), subtitle),
      el('div', 'actions',
        exports.button,
        el('button', {className: 'danger', onclick: () => acting.guard(remove)}, 'Delete model'))),
    loading.element, acting.element, exports.element, facts, alerts, empty);
  justTrained.delete(name);
  trained.forEach((element) => (element.hidden = true));
  keepFresh(head, () => loading.guard(refresh));
  return [head, terms.overview, forecast.element, test.element, terms.element, whatIf.element, predict.element,
    el('div', 'columns', learning, more.element), features.element, snapshots.element];
}
