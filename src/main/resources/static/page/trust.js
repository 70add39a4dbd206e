// Whether to trust a model: its recent loss, its warnings, features that have drifted, and a test on other rows.

import {modelPath} from './api.js';
import {el, table, tableRow, warningList} from './dom.js';
import {fileCard} from './files.js';
import {gain, measureName, number} from './format.js';
import {calibrationPlot, liftChart} from './lines.js';

/** @typedef {import('./types.js').Score} Score */

const LISTED_DRIFTS = 4;
/** A confusion matrix of more classes than this stays folded. */
const OPEN_CLASSES = 6;

/**
 * A loss beside that of a constant, as the entries of a description list.
 * @param {[string, string]} first the entry to put before them @param {string} label @param {Score | undefined} score
 */
export function scoreFacts(first, label, score) {
  const facts = [first];
  if (score) {
    facts.push([label, number(score.loss)], ['With no features', number(score.baseline)]);
  }
  if (score && score.baseline > 0) {
    facts.push(['The model is', gain(score)]);
  }
  return facts.map(fact);
}

/** @param {[string, string]} entry */
const fact = ([name, value]) => el('div', {}, el('dt', {}, name), el('dd', {}, value));

/** @param {import('./types.js').Drift[]} drift */
export function driftNotice(drift) {
  const rest = drift.slice(LISTED_DRIFTS).map(({feature}) => feature);
  return el('div', {id: 'drift', className: 'notice stack', hidden: drift.length === 0},
    el('p', {}, el('strong', {}, 'Drift. '),
      'The latest rows differ from those before them. That is to be expected at the end of a sorted file.'
      + ' Otherwise, check that the meaning and the unit of these columns have not changed.'),
    table(['Feature', 'Learned', 'Recent'],
      el('tbody', {}, ...drift.slice(0, LISTED_DRIFTS).map(({feature, learned, recent}) => tableRow(feature, learned, recent)))),
    rest.length ? el('p', {}, `Also: ${rest.join(', ')}.`) : '');
}

/** @param {string} name @param {() => import('./types.js').Model} model */
export function testPanel(name, model) {
  const outdated = el('p', {className: 'notice', hidden: true});
  /** The latest test, with the model as it then was. @type {{found: import('./types.js').Evaluation, observations: number} | undefined} */
  let latest;
  /** While a test is repeated, its former result. @type {import('./types.js').Evaluation | undefined} */
  let former;
  const card = fileCard({
    id: 'test',
    title: 'Test on other rows',
    about: 'Drop a file of rows that the model has not learned, with their targets. Nothing is learned from it.'
      + ' To judge a forecast, use rows from a later period.',
    button: 'Choose a test file',
  }, async (file, send) => {
    const before = former;
    former = latest = undefined;
    const {observations} = model();
    const found = await send({path: `${modelPath(name)}/evaluations`, working: 'Scoring…'});
    latest = {found, observations};
    follow();
    return [outdated, ...evaluation(model(), found, file.name, before)];
  });

  /** A test is repeated when the model changes, unless it has learned rows since, which may be the very ones tested. */
  function follow() {
    outdated.hidden = !latest || latest.found.version >= model().version;
    if (!latest || outdated.hidden) {
      return;
    }
    outdated.textContent = `These figures are those of version ${latest.found.version}. The model has changed since.`;
    if (latest.observations === model().observations) {
      former = latest.found;
      card.again();
    }
  }

  return {...card, follow};
}

/**
 * @param {import('./types.js').Model} model @param {import('./types.js').Evaluation} found @param {string} fileName
 * @param {import('./types.js').Evaluation | undefined} former the same test before the model changed
 */
function evaluation(model, found, fileName, former) {
  const {rows, version, measure, others, recall, calibration, warnings} = found;
  const [across, up] = recall
    ? ['the probability given to the predicted class', 'how often that class was right']
    : ['the mean prediction', `what was observed of ${model.target}`];
  const {auc, gini, lift: topLift, ...rest} = others;
  const ranking = Object.entries({'AUC': auc, 'Gini': gini, 'Lift of the top tenth': topLift}).filter(([, value]) => value !== undefined);
  const more = Object.entries(rest).map(([other, value]) => `${measureName(other)} ${number(value)}`);
  const figures = el('div', 'stack',
    el('dl', 'facts', ...scoreFacts(['Rows tested', number(rows)], `Test ${measureName(measure)}`, found),
      ...ranking.map(([label, value]) => fact([label, number(value, 3)]))),
    el('p', 'hint', [`${fileName} on version ${version}`, ...more].join(' · ')));
  if (former) {
    figures.append(el('p', 'hint', `Version ${former.version} had a ${measureName(former.measure)} of ${number(former.loss)} on the same rows.`));
  }
  if (recall) {
    figures.append(table(['Class', 'Rows of it that were recognised'],
      el('tbody', {}, ...Object.entries(recall).map(([label, share]) => tableRow(label, `${number(100 * share, 3)}%`)))));
  }
  const plot = el('div', 'stack', el('h3', {}, 'Calibration'), calibrationPlot(calibration, recall ? [0.9, 1] : []),
    el('p', 'hint', `Each dot is a group of rows. Across is ${across}, and up is ${up}. A sound model’s dots lie near the dashed line.`),
    el('details', {}, el('summary', 'hint', 'The same as a table'), table(['Rows', 'Predicted', 'Observed'],
      el('tbody', {}, ...calibration.map((group) => tableRow(number(group.rows), number(group.predicted), number(group.observed)))))));
  if (found.confusion) {
    figures.append(confusionTable(model, found.confusion));
  }
  return [el('div', 'columns', figures, plot, found.lift ? liftView(model, found.lift) : ''),
    found.thresholds ? thresholdTable(found.thresholds) : '', warningList(warnings)];
}

/** @param {import('./types.js').Model} model @param {Record<string, Record<string, number>>} confusion */
function confusionTable(model, confusion) {
  const two = model.loss === 'logistic';
  /** @param {string} label */
  const named = (label) => (!two || (model.positiveClass ?? '1') === '1' ? label : `${label === '1' ? '' : 'not '}${model.positiveClass}`);
  const predicted = [...new Set(Object.values(confusion).flatMap(Object.keys))];
  return el('details', {open: predicted.length <= OPEN_CLASSES}, el('summary', 'hint', `Confusion matrix${two ? ', at a probability of 50%' : ''}`),
    table(['', ...predicted.map((label) => `Predicted ${named(label)}`)], el('tbody', {}, ...Object.entries(confusion).map(
      ([label, row]) => tableRow(`Was ${named(label)}`, ...predicted.map((other) => number(row[other] ?? 0)))))));
}

/** @param {import('./types.js').Threshold[]} thresholds */
function thresholdTable(thresholds) {
  /** @param {number | undefined} value */
  const share = (value) => (value === undefined ? '' : `${number(100 * value, 3)}%`);
  return el('details', {}, el('summary', 'hint', 'Thresholds: what you get by acting on the rows above a probability'),
    table(['Above', 'Of all rows', 'Precision', 'Recall', 'False positive rate'], el('tbody', {}, ...thresholds.filter(({flagged}) => flagged > 0).map(
      (row) => tableRow(...[row.threshold, row.flagged, row.precision, row.recall, row.falsePositiveRate].map(share))))));
}

/** @param {import('./types.js').Model} model @param {{predicted: number, observed: number}[]} lift */
function liftView(model, lift) {
  return el('div', 'stack', el('h3', {}, 'Lift'), liftChart(lift), el('p', 'hint', el('i', 'key-model'), 'Predicted', el('i', 'key-constant'),
    `Observed ${model.target}${model.offset ? ' per unit of exposure' : ''}, in tenths from the lowest prediction to the highest.`));
}
