// The shapes of the API's answers, as far as the page reads them. openapi/openapi.yaml has them whole.

/**
 * @typedef {object} Feature
 * @property {string} name
 * @property {string} type
 * @property {number} [period]
 * @property {string} [monotone]
 * @property {string} [extrapolate]
 * @property {string} [shape]
 * @property {number[]} [breaks]
 * @property {{x: (number | string)[], y: number[]}} [fixed]
 */

/**
 * @typedef {object} Model
 * @property {string} name
 * @property {string} target
 * @property {string} loss
 * @property {string} [positiveClass]
 * @property {string} [offset]
 * @property {string} [time]
 * @property {string[]} [series]
 * @property {Feature[]} features
 * @property {{type: string}} learner
 * @property {number} observations
 * @property {number} version
 * @property {string} createdAt
 * @property {string} updatedAt
 */

/**
 * @typedef {object} Component
 * @property {string} term
 * @property {string} [class]
 * @property {string} type
 * @property {string[]} axes
 * @property {number} importance
 * @property {(number | string)[]} x
 * @property {(number | string)[]} [x2]
 * @property {number[]} y
 * @property {number[]} [lower]
 * @property {number[]} [upper]
 * @property {number[]} share
 * @property {{y: number, share: number}} [missing]
 */

/** @typedef {{loss: number, baseline: number}} Score */
/** @typedef {{feature: string, learned: string, recent: string}} Drift */

/**
 * @typedef {object} Metrics
 * @property {string} measure
 * @property {Score} [recent]
 * @property {(Score & {observations: number})[]} curve
 * @property {string[]} warnings
 * @property {Drift[]} drift
 * @property {Lead[]} [byLead]
 */

/**
 * @typedef {object} Evaluation
 * @property {number} rows
 * @property {number} version
 * @property {string} measure
 * @property {number} loss
 * @property {number} baseline
 * @property {Record<string, number>} others
 * @property {Record<string, number>} [recall]
 * @property {Record<string, Record<string, number>>} [confusion]
 * @property {Threshold[]} [thresholds]
 * @property {{predicted: number, observed: number}[]} [lift]
 * @property {{rows: number, predicted: number, observed: number}[]} calibration
 * @property {string[]} warnings
 */

/** @typedef {{label: string, version: number, observations: number, createdAt: string}} Snapshot */

/**
 * @typedef {object} Answer
 * @property {number} prediction
 * @property {string} [label]
 * @property {Record<string, number>} [probabilities]
 * @property {number} [lower]
 * @property {number} [upper]
 * @property {number} intercept
 * @property {Record<string, number>} contributions
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} [type]
 * @property {string} [note]
 * @property {number} missing
 * @property {number} distinct
 * @property {string[]} samples
 * @property {number} [min]
 * @property {boolean} [whole]
 * @property {number} [zeros]
 */

/** @typedef {{rows: number, columns: Column[], warnings: string[]}} Preview */

/** @typedef {{threshold: number, flagged: number, precision?: number, recall?: number, falsePositiveRate?: number}} Threshold */
/** @typedef {{from: number, to: number, loss: number, coverage?: number}} Lead */
/** @typedef {{time: string, prediction: number, lower?: number, upper?: number}} Forecast */
/** @typedef {{rows: Record<string, string | number>[], complete: boolean, nextTimes: string[]}} Past */
/** @typedef {{stage: string, rows?: number, rowsDone: number, seconds: number}} Progress */

/** A file, and the parameters that pick the rows which were held out of it. @typedef {{file: File, query: Record<string, string>}} HeldOut */

export {};
