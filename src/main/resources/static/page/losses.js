// What the page knows of each loss, and which one suits a target.

/** @typedef {import('./types.js').Column} Column */

/** @type {Record<string, {label: string, scale: 'target' | 'log' | 'odds' | 'score', intervals: boolean}>} */
export const LOSSES = {
  'squared': {label: 'A number', scale: 'target', intervals: true},
  'logistic': {label: 'Yes or no', scale: 'odds', intervals: false},
  'multinomial': {label: 'One of several classes', scale: 'score', intervals: false},
  'poisson': {label: 'A count', scale: 'log', intervals: true},
  'negative-binomial': {label: 'A count that varies widely', scale: 'log', intervals: true},
  'gamma': {label: 'A positive amount', scale: 'log', intervals: true},
  'tweedie': {label: 'An amount with zeros', scale: 'log', intervals: true},
  'huber': {label: 'A number with outliers', scale: 'target', intervals: true},
  'quantile': {label: 'A bound on a number', scale: 'target', intervals: false},
};

/** Zeros are a feature of the target, and not a chance of rounding, from this share of the rows on. */
const MANY_ZEROS = 0.05;
/** Whole numbers with many zeros are amounts, and not counts, if they take more values than this and are mostly zero. */
const MANY_VALUES = 100;

/** @param {Column} column @param {number} rows @returns {{loss: string, reason: string}} */
export function proposedLoss({name, type, distinct, missing, min = -Infinity, whole = false, zeros = 0}, rows) {
  const zeroShare = zeros / (rows - missing);
  if (distinct === 2) {
    return {loss: 'logistic', reason: `${name} has two values.`};
  }
  if (type === 'categorical') {
    return {loss: 'multinomial', reason: `${name} holds labels, and not numbers.`};
  }
  if (min === 0 && zeroShare >= MANY_ZEROS && (!whole || (distinct > MANY_VALUES && zeroShare > 0.5))) {
    return {loss: 'tweedie', reason: `${name} is never negative, and often exactly 0.`};
  }
  if (whole && (min === 0 || min === 1)) {
    return {loss: 'poisson', reason: `${name} holds whole numbers from ${min} up.`};
  }
  return {loss: 'squared', reason: `${name} holds numbers that are neither counts nor amounts with zeros.`};
}

/** The scale on which a model's effects add up. @param {import('./types.js').Model} model @param {string} [label] a class */
export function effectScale(model, label) {
  return {
    target: model.target,
    log: `the logarithm of ${model.target}`,
    odds: `the log odds of ${outcome(model)}`,
    score: `the log-scale score of ${model.target} = ${label}`,
  }[LOSSES[model.loss].scale];
}

/** @param {import('./types.js').Model} model */
export const outcome = (model) => (model.positiveClass ? `${model.target} = ${model.positiveClass}` : model.target);
