// Numbers and times as the page shows them.

/** @param {number} value @param {number} [digits] */
export function number(value, digits = 4) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) {
    return value.toExponential(1);
  }
  return value.toLocaleString('en', size >= 10 ** digits ? {maximumFractionDigits: 0} : {maximumSignificantDigits: digits});
}

/** For an axis, where room is short. @param {number} value */
export function tick(value) {
  const size = Math.abs(value);
  if (size >= 1e4 && size < 1e15) {
    return value.toLocaleString('en', {notation: 'compact', maximumSignificantDigits: 4});
  }
  return number(value + 0, 5).replace(',', '');
}

/** @param {number} value @param {number} [span] the range that it is read against, which sets its last digit */
export function signed(value, span = Math.abs(value)) {
  const unit = 10 ** (Math.floor(Math.log10(span || 1)) - 2);
  const rounded = Math.round(value / unit) * unit + 0;
  return (rounded > 0 ? '+' : '') + number(rounded, 3);
}

/** @param {string} measure */
export const measureName = (measure) => (['rmse', 'mae', 'auc'].includes(measure) ? measure.toUpperCase() :
  measure.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`));

/** @param {number} share */
export const percent = (share) =>
  (share > 0 && share < 0.005 ? '<1%' : share >= 0.995 && share < 1 ? '>99%' : `${Math.round(100 * share)}%`);

/** @param {string} instant */
export const time = (instant) => new Date(instant).toLocaleString('en-GB', {dateStyle: 'medium', timeStyle: 'short'});
