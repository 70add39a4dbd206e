// Line charts, drawn by uPlot.

import uPlot from '../webjars/uplot/dist/uPlot.esm.js';
import {LINEAR, axisFor, roundPlaces, strips} from './axis.js';
import {el} from './dom.js';
import {measureName, number, signed, tick} from './format.js';

const HEIGHT = 200;
/** The share of a chart's height that the data's density may take. */
const DENSITY_HEIGHT = 0.16;
const DENSITY_STRIPS = 48;
const PIXELS_PER_LABEL = 52;

/** A colour of the style sheet, as it is in the present scheme. @param {string} name */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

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
      chart.setSize({width: host.clientWidth, height: HEIGHT});
    }
  }
});

/** @param {string} label @param {Omit<uPlot.Options, 'width' | 'height'>} options @param {uPlot.AlignedData} data */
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
  const values = (_, splits) => splits.map(tick);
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
 */
export function curveChart({term, type, x, y, lower = y, upper = y, share}, range, say) {
  const dates = type === 'trend';
  const along = x.map((value) => (dates ? Date.parse(`${value}Z`) / 1000 : Number(value)));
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
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    scales: {x: {time: dates}, y: {range}},
    axes: axes(dates, axis),
    series: [{}, edge, edge, {stroke: () => colour('accent'), width: 2, points: {show: false}}],
    bands: [{series: [1, 2], fill: () => colour('band')}],
    hooks: {
      drawAxes: [(drawn) => drawDensity(drawn, density)],
      setCursor: [({cursor: {idx}}) => (idx == null ? say() : say(`${at(idx)} (± ${number(upper[idx] - y[idx], 2)})`))],
    },
  }, [places, upper, lower, y]);
  return axis.linear ? chart : el('div', {}, chart, el('p', 'hint note', 'The axis is logarithmic in its tails.'));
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
    return el('p', 'hint', 'There are too few observations to draw it.');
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
