// The controls that define one feature, for a new model and for a live one.

import {el, select} from './dom.js';

/** @typedef {import('./types.js').Feature} Feature */

/** @type {[string, string][]} */
const TYPES = [['numeric', 'number'], ['categorical', 'category'], ['timestamp', 'date or time'], ['cyclic', 'cycle']];

/** @type {[string, string][]} */
const DIRECTIONS = [['', 'rises or falls'], ['increasing', 'only rises'], ['decreasing', 'only falls']];

/** @type {[string, string][]} */
const ENDS = [['', 'flat beyond the data'], ['linear', 'linear beyond the data']];

/** @param {Feature} given @param {[string, string][]} [otherUses] what else the column may be, after the types */
export function featureControls(given, otherUses = []) {
  const type = select([...TYPES, ...otherUses], given.type);
  const period = el('input', {type: 'number', step: 'any', placeholder: 'period', value: String(given.period ?? '')});
  const monotone = select(DIRECTIONS, given.monotone);
  const extrapolate = select(ENDS, given.extrapolate);
  type.ariaLabel = `Type of ${given.name}`;
  period.ariaLabel = `Period of ${given.name}`;
  monotone.ariaLabel = `Direction of ${given.name}`;
  extrapolate.ariaLabel = `Extrapolation of ${given.name}`;
  let directionsApply = true;

  function followType() {
    period.hidden = type.value !== 'cyclic';
    // Bands, or an effect that is set by hand, last as long as the type does, and rule these choices out.
    const {breaks, fixed} = type.value === given.type ? given : {breaks: undefined, fixed: undefined};
    monotone.hidden = type.value !== 'numeric' || !directionsApply || fixed !== undefined;
    extrapolate.hidden = (type.value !== 'numeric' && type.value !== 'timestamp') || (breaks ?? fixed) !== undefined;
  }

  type.onchange = followType;
  followType();
  /** @param {HTMLInputElement | HTMLSelectElement} control */
  const chosen = (control) => (control.hidden ? undefined : control.value || undefined);
  return {
    element: el('div', 'actions', type, period, monotone, extrapolate),
    /** The probabilities of several classes cannot all move one way. @param {string} loss */
    followLoss(loss) {
      directionsApply = loss !== 'multinomial';
      followType();
    },
    /** @param {string} value */
    setType(value) {
      type.value = value;
      followType();
    },
    isFeature: () => TYPES.some(([value]) => value === type.value),
    /** Settings that have no control here, such as a zone, are kept while the type is. @returns {Feature} */
    feature: () => ({
      ...(type.value === given.type ? given : {name: given.name}),
      type: type.value,
      period: period.hidden ? undefined : period.valueAsNumber,
      monotone: chosen(monotone),
      extrapolate: chosen(extrapolate),
    }),
  };
}
