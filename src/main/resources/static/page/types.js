// The shapes of the API's answers, as far as the page reads them. openapi/openapi.yaml has them whole.

/** @typedef {{name: string, type: string, period?: number}} Feature */

/**
 * @typedef {object} Model
 * @property {string} name
 * @property {string} target
 * @property {string} loss
 * @property {string} [positiveClass]
 * @property {string} [offset]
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
/** @typedef {{measure: string, recent?: Score, curve: (Score & {observations: number})[]}} Metrics */
/** @typedef {{label: string, version: number, observations: number, createdAt: string}} Snapshot */

/**
 * @typedef {object} Answer
 * @property {number} prediction
 * @property {number} [lower]
 * @property {number} [upper]
 * @property {number} intercept
 * @property {Record<string, number>} contributions
 * @property {string[]} warnings
 */

/** @typedef {{name: string, type?: string, note?: string, missing: number, distinct: number, samples: string[]}} Column */
/** @typedef {{rows: number, columns: Column[], warnings: string[]}} Preview */

export {};
