// The service's messages name its parameters and routes. The page shows them with the names of its own controls.

/** The label of the control for each parameter that says how to read a file. */
export const READING = {
  decimal: 'Decimal mark',
  dateOrder: 'Order of dates',
  yearsFrom: 'Two-digit years from',
  epoch: 'Numbers as times count',
  delimiter: 'Delimiter',
  encoding: 'Encoding',
  headerRow: 'Line of the header',
  sheet: 'Sheet',
  entry: 'File in the archive',
};

export const SKIP = 'Skip rows that cannot be read';
export const MISSING = 'Texts that mean no value';

const PARAMETERS = Object.keys(READING).join('|');
/** @param {string} parameter */
const control = (parameter) => `“${READING[/** @type {keyof READING} */ (parameter)]}”`;

/** @type {[RegExp, (...match: string[]) => string][]} */
const REWORDINGS = [
  [/Add \?onError=skip/g, () => `Tick “${SKIP}”`],
  [new RegExp(`(?:\\b([Aa])dd )?\\?(${PARAMETERS})=([\\w-]*)`, 'g'), (_, add, name, value) =>
    (add ? (add === 'A' ? 'Set ' : 'set ') : '') + control(name) + (value ? ` ${add ? 'to' : 'as'} ${value}` : '')],
  [new RegExp(`The parameter '(${PARAMETERS})'`, 'g'), (_, name) => control(name)],
  [/replace the feature with PUT \S+ and a body such as \{.*?\}/g, () => 'give it another under “Change the features”'],
  [/declare it with PUT \S+\./g, () => 'mend that under “Change the features”.'],
  [/declare its type in the model's 'features'/g, () => 'choose another in the column’s list'],
  [/create the model with "loss": "multinomial"/g, () => 'set “It is” to “One of several classes”'],
  [/create the model with "loss": "logistic".*?"multinomial"/g, () => 'set “It is” to “Yes or no”; for more, to “One of several classes”'],
  [/'positiveClass' in the model's definition/g, () => '“The value that means yes”'],
  [/put "missingValues": \["(.*?)"\] in the definition of the model or of the feature/g,
    (_, text) => `put ${text} under “${MISSING}” when you train a model`],
  [/drop the feature, or create the model with it in 'exclude'/g,
    () => 'drop it under “Change the features”, or train again with it set to “leave out”'],
  [/give the feature "extrapolate": "linear"/g, () => 'choose “linear beyond the data” under “Change the features”'],
  [/With _explain, the contributions show/g, () => '“What if” shows'],
  [/POST (rows .*?) to \/evaluations(, or learn the rows in time order with \?order=given)?/g,
    (_, rows) => `give ${rows} to “Test on other rows”`],
  [/Get its forecasts as CSV from \/forecasts or \/predictions/g, () => 'Download its forecasts from “Forecast” or “Predict a file”'],
  [/Create one with "time": "none"/g, () => 'Train one with “Time” set to none'],
  [/POST some to \S+\./g, () => 'Give it some under “Learn more rows”.'],
  [/ GET \/api\/v1\/\S+ lists them\./g, () => ''],
  [/create the model with a larger 'keepRows'/g, () => 'create the model through the API, with a larger keepRows'],
  [/'holdOut'/g, () => '“Rows to hold out for a test”'],
];

/** @param {string} message */
export const inPageWords = (message) => REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), message);
