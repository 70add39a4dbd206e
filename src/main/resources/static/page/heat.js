// A pair's grid as a heat map.

import {el} from './dom.js';
import {distinctTicks, number, signed} from './format.js';

/** These read on a light card and on a dark one, since the card shows through where the effect is small. */
const [UP, DOWN] = [[224, 98, 32], [48, 118, 226]];
const LISTED_LEVELS = 12;

/**
 * @param {import('./types.js').Component} component @param {[number, number]} range
 * @param {(...parts: (Node | string)[]) => void} say shows the value under the pointer
 */
export function heatMap({term, axes, x, x2 = [], y, share}, range, say) {
  // Names of levels need the room of a row each, so they go down the side.
  const turned = isLevels(x) && !(isLevels(x2) && x2.length > x.length);
  const [across, up] = turned ? [x2, x] : [x, x2];
  const [acrossName, upName] = turned ? [axes[1], axes[0]] : axes;
  /** @param {number} column @param {number} row */
  const cell = (column, row) => (turned ? row * x2.length + column : column * x2.length + row);
  /** @param {number} i */
  const hasData = (i) => share[i] * share.length > 0.01;
  const strongest = y.reduce((most, value, i) => (hasData(i) ? Math.max(most, Math.abs(value)) : most), 0);
  const reach = Math.min(Math.max(-range[0], range[1]) / 2, Math.max(strongest, (range[1] - range[0]) / 6));

  const canvas = el('canvas', {width: across.length, height: up.length, role: 'img'});
  canvas.ariaLabel = `A heat map of ${term}, whose strongest effect has the size ${number(strongest, 3)}`;
  const image = new ImageData(Math.max(1, across.length), Math.max(1, up.length));
  up.forEach((_, row) => across.forEach((__, column) => {
    const value = y[cell(column, row)];
    const strength = Math.min(1, Math.abs(value) / reach) * (hasData(cell(column, row)) ? 1 : 0.25);
    image.data.set([...(value > 0 ? UP : DOWN), 255 * strength], 4 * ((up.length - 1 - row) * across.length + column));
  }));
  canvas.getContext('2d')?.putImageData(image, 0, 0);

  const rounded = number(Number(reach.toPrecision(2)));
  const legend = () => say(el('i', 'key-down'), `-${rounded}`, el('i', 'key-up'), `+${rounded}`);
  /** @param {number} fraction @param {unknown[]} points */
  const index = (fraction, points) => Math.max(0, Math.min(Math.floor(fraction * points.length), points.length - 1));
  const [acrossLabels, upLabels] = [across, up].map(distinctLabels);
  canvas.onpointermove = ({offsetX, offsetY}) => {
    const column = index(offsetX / canvas.clientWidth, across);
    const row = index(1 - offsetY / canvas.clientHeight, up);
    say(`${signed(y[cell(column, row)])} at ${acrossLabels[column]}, ${upLabels[row]}`);
  };
  canvas.onpointerleave = legend;
  legend();
  return el('div', 'heat',
    el('span', 'side', upName), labels('rows', up), canvas, labels('across', across), el('span', 'foot', acrossName));
}

/** @param {number | string} point */
const isTime = (point) => /^\d{4}-\d\d-\d\dT/.test(String(point));

/** @param {(number | string)[]} points */
const isLevels = (points) => typeof points[0] === 'string' && !isTime(points[0]);

/** Times keep their hours only if their days do not tell them apart. @param {(number | string)[]} points */
function distinctLabels(points) {
  if (typeof points[0] === 'number') {
    return distinctTicks(points.map(Number));
  }
  const days = points.map((point) => String(point).slice(0, 10));
  if (!isTime(points[0])) {
    return points.map(String);
  }
  return new Set(days).size === days.length ? days : points.map((point) => String(point).slice(0, 16).replace('T', ' '));
}

/** Every level if there are few, or else the ends and the middle. @param {string} className @param {(number | string)[]} points */
function labels(className, points) {
  const all = (isLevels(points) || points.length < 8) && points.length <= LISTED_LEVELS;
  const shown = all ? points : [points[0], points[points.length >> 1], points[points.length - 1]];
  return el('div', all ? `${className} levels` : className, ...distinctLabels(shown).map((text) => el('span', {title: text}, text)));
}
