// Line charts, drawn by uPlot.

import uPlot from '../webjars/uplot/dist/uPlot.esm.js';
import {LINEAR, axisFor, roundPlaces, strips} from './axis.js';
import {el} from './dom.js';
import {distinctTicks, measureName, number, signed, tick} from './format.js';

const HEIGHT = 200;
const FORECAST_HEIGHT = 280;
/** The share of a chart's height that the data's density may take. */
const DENSITY_HEIGHT = 0.16;
const DENSITY_STRIPS = 48;
const PIXELS_PER_LABEL = 52;

/** A colour of the style sheet, as it is in the present scheme. @param {string} name */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Times are on the model's wall clock, whatever the browser's zone. @param {string} time */
const seconds = (time) => Date.parse(`${time}Z`) / 1000;
/** @param {number} time */
const tzDate = (time) => uPlot.tzDate(new Date(time * 1000), 'Etc/UTC');

/** @type {Map<HTMLElement, uPlot>} */
const plots = new Map();
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plots.forEach((chart) => chart.redraw()));
const sizes = new ResizeObserver((entries) => {
  for (const [host, chart] of plots) {
    if (!host.isConnected) {
      sizes.unobserve(host);
      plots.delete(host);
      chart.destroy();
    } else if (entries.some((entry) => entry.target === host)) {
      chart.setSize({width: host.clientWidth, height: chart.height});
    }
  }
});

/** @param {string} label @param {Omit<uPlot.Options, 'width' | 'height'> & {height?: number}} options @param {uPlot.AlignedData} data */
function plot(label, options, data) {
  const host = el('div', {role: 'img', ariaLabel: label});
  const cursor = {y: false, drag: {x: false, y: false}, points: {show: false}};
  plots.set(host, new uPlot({width: 200, height: HEIGHT, pxAlign: 0, legend: {show: false}, cursor, ...options}, data, host));
  sizes.observe(host);
  return host;
}

/** @param {boolean} [dates] @param {import('./axis.js').Axis} [across] @returns {uPlot.Axis[]} */
function axes(dates = false, across = LINEAR) {
  const look = {stroke: () => colour('muted'), font: '11px system-ui, sans-serif', ticks: {show: false}};
  /** @type {uPlot.Axis.Values} */
  const values = (_, splits) => distinctTicks(splits);
  /** @type {uPlot.Axis} */
  const curved = {
    splits: (chart, _, from, to) => roundPlaces(across, from, to, Math.max(2, Math.floor(chart.width / PIXELS_PER_LABEL) - 1)),
    // The way there and back leaves a trace of rounding, which would show on a zero.
    values: (_, splits) => splits.map((place) => (place === across.place(0) ? '0' : tick(across.value(place)))),
  };
  return [
    {...look, size: dates ? 38 : 24, space: 60, grid: {show: false}, ...(dates ? {} : across.linear ? {values} : curved)},
    {...look, size: 46, space: 24, grid: {stroke: () => colour('line'), width: 1}, values},
  ];
}

/**
 * @param {import('./types.js').Component} component @param {[number, number]} range
 * @param {(...parts: string[]) => void} say shows the value under the pointer
 * @param {import('./types.js').Component} [earlier] the same term in a snapshot
 */
export function curveChart({term, type, x, y, lower = y, upper = y, share}, range, say, earlier) {
  const dates = type === 'trend';
  /** @param {string | number} value */
  const numeric = (value) => (dates ? seconds(String(value)) : Number(value));
  const along = x.map(numeric);
  const before = earlier ? interpolated(earlier.x.map(numeric), earlier.y, along) : along.map(() => null);
  if (along[0] === along.at(-1)) {
    return el('p', 'hint', 'This feature has not varied, so it has no curve.');
  }
  const axis = type === 'numeric' ? axisFor(along, share) : LINEAR;
  const places = along.map(axis.place);
  const density = strips(places, share, DENSITY_STRIPS);
  /** @param {number} i */
  const at = (i) => `${signed(y[i])} at ${dates ? x[i] : number(along[i])}`;
  const edge = {stroke: 'transparent', points: {show: false}};
  const label = `The effect of ${term} ranges from ${at(y.indexOf(Math.min(...y)))} to ${at(y.indexOf(Math.max(...y)))}`;
  const chart = plot(label, {
    tzDate,
    scales: {x: {time: dates}, y: {range}},
    axes: axes(dates, axis),
    series: [{}, edge, edge, {stroke: () => colour('accent'), width: 2, points: {show: false}},
      {stroke: () => colour('up'), width: 1.5, dash: [5, 4], points: {show: false}}],
    bands: [{series: [1, 2], fill: () => colour('band')}],
    hooks: {
      drawAxes: [(drawn) => drawDensity(drawn, density)],
      setCursor: [({cursor: {idx}}) => (idx == null ? say() : say(`${at(idx)} (band ${signed(lower[idx])} to ${signed(upper[idx])})`))],
    },
  }, [places, upper, lower, y, before]);
  return axis.linear ? chart : el('div', {}, chart, el('p', 'hint note', 'The axis is logarithmic in its tails.'));
}

/** A curve's values at other points; null outside it. @param {number[]} x @param {number[]} y @param {number[]} points */
export function interpolated(x, y, points) {
  return points.map((point) => {
    const next = x.findIndex((value) => value >= point);
    if (next <= 0) {
      return x[0] === point ? y[0] : null;
    }
    return y[next - 1] + (y[next] - y[next - 1]) * (point - x[next - 1]) / (x[next] - x[next - 1]);
  });
}

/** Draws the share of the rows in each strip, and the line of no effect. @param {uPlot} chart @param {number[]} share */
function drawDensity(chart, share) {
  const {ctx, bbox} = chart;
  const most = Math.max(...share);
  const width = bbox.width / share.length;
  ctx.save();
  ctx.fillStyle = colour('density');
  ctx.beginPath();
  share.forEach((part, i) => {
    const height = part > 0 ? Math.max(1, DENSITY_HEIGHT * bbox.height * part / most) : 0;
    ctx.rect(bbox.left + i * width, bbox.top + bbox.height - height, width, height);
  });
  ctx.fill();
  ctx.fillStyle = colour('field');
  ctx.fillRect(bbox.left, Math.round(chart.valToPos(0, 'y', true)), bbox.width, 1);
  ctx.restore();
}

/** @param {import('./types.js').Metrics} metrics */
export function learningCurve({measure, curve}) {
  if (curve.length < 2) {
    return el('p', 'hint', 'Too few rows have been learned since the model was created or its features changed.');
  }
  const baselines = curve.map((point) => point.baseline);
  // One wild row would otherwise set the scale.
  const top = Math.min(
    Math.max(...baselines, ...curve.map((point) => point.loss)), 2 * [...baselines].sort((a, b) => a - b)[curve.length >> 1]);
  return el('div', 'stack',
    plot(`The ${measureName(measure)} of the model and of a constant, along the stream`, {
      scales: {x: {time: false}, y: {range: [0, 1.08 * top || 1]}},
      axes: axes(),
      series: [{},
        {stroke: () => colour('field'), width: 1.5, dash: [5, 4], points: {show: false}},
        {stroke: () => colour('accent'), width: 2, points: {show: false}}],
    }, [curve.map((point) => point.observations), baselines, curve.map((point) => point.loss)]),
    el('p', 'hint', el('i', 'key-model'), 'Model', el('i', 'key-constant'),
      `Constant. The ${measureName(measure)} on each row before it was learned, by observations.`));
}

/**
 * The mean target against the mean prediction, in groups of rows with similar predictions.
 * @param {{predicted: number, observed: number}[]} groups
 * @param {number[]} shown values that the axes must reach, so that tiny differences do not fill the plot
 */
export function calibrationPlot(groups, shown) {
  const sorted = [...groups].sort((a, b) => a.predicted - b.predicted);
  const values = sorted.flatMap(({predicted, observed}) => [predicted, observed]).concat(shown);
  const margin = 0.06 * (Math.max(...values) - Math.min(...values)) || 0.5;
  const [low, high] = [Math.min(...values) - margin, Math.max(...values) + margin];
  const along = [low, ...sorted.map((group) => group.predicted), high];
  const pairs = sorted.map(({predicted, observed}) => `${number(observed, 3)} where ${number(predicted, 3)} was predicted`);
  return plot(`A calibration plot. Observed: ${pairs.join('; ')}`, {
    scales: {x: {time: false}, y: {range: [low, high]}},
    axes: axes(),
    series: [{},
      {stroke: () => colour('field'), width: 1.5, dash: [5, 4], points: {show: false}},
      {stroke: () => colour('accent'), width: 1.5, points: {show: true, size: 7, fill: () => colour('accent')}}],
  }, [along, along, [null, ...sorted.map((group) => group.observed), null]]);
}

/** @param {{predicted: number, observed: number}[]} groups */
export function liftChart(groups) {
  const observed = groups.map((group) => group.observed);
  return plot(`A lift chart. Observed in each tenth: ${observed.map((value) => number(value, 3)).join('; ')}`, {
    scales: {x: {time: false, range: [0.4, groups.length + 0.6]}, y: {range: (_, __, most) => [0, 1.08 * most]}},
    axes: [{...axes()[0], splits: groups.map((_, i) => i + 1)}, axes()[1]],
    series: [{},
      {fill: () => colour('density'), width: 0, paths: uPlot.paths.bars?.({size: [0.7]}), points: {show: false}},
      {stroke: () => colour('accent'), width: 1.5, points: {show: true, size: 7, fill: () => colour('accent')}}],
  }, [groups.map((_, i) => i + 1), observed, groups.map((group) => group.predicted)]);
}

/** @param {string} target @param {[time: string, value: number][]} past @param {import('./types.js').Forecast[]} forecasts */
export function forecastChart(target, past, forecasts) {
  const times = [...past.map(([time]) => time), ...forecasts.map(({time}) => time)];
  /** @param {'prediction' | 'lower' | 'upper'} part */
  const future = (part) => [...past.map(() => null), ...forecasts.map((forecast) => forecast[part] ?? forecast.prediction)];
  const observed = [...past.map(([, value]) => value), ...forecasts.map(() => null)];
  const predicted = future('prediction');
  const readout = el('p', 'hint readout');
  const edge = {stroke: 'transparent', points: {show: false}};
  return el('div', {}, plot(`${past.length} past values of ${target}, and a forecast of ${forecasts.length} steps`, {
    height: FORECAST_HEIGHT,
    tzDate,
    axes: axes(true),
    series: [{}, edge, edge, {stroke: () => colour('field'), width: 1.5, points: {show: past.length === 1}},
      {stroke: () => colour('accent'), width: 2, points: {show: forecasts.length === 1}}],
    bands: [{series: [1, 2], fill: () => colour('band')}],
    hooks: {setCursor: [({cursor: {idx}}) => readout.replaceChildren(
      idx == null ? '' : `${number(observed[idx] ?? predicted[idx] ?? 0)} at ${times[idx].replace('T00:00:00', '')}`)]},
  }, [times.map(seconds), future('upper'), future('lower'), observed, predicted]), readout);
}
