// Taking a file from the user.

import {el, errorBox} from './dom.js';
import {fileSender} from './sending.js';

/** A button that opens the system's file dialog. @param {string} label @param {(file: File) => void} open */
export function fileButton(label, open, className = 'primary') {
  const picker = el('input', {type: 'file', hidden: true});
  picker.onchange = () => {
    const file = picker.files?.[0];
    // Otherwise the same file could not be chosen twice.
    picker.value = '';
    if (file) {
      open(file);
    }
  };
  return el('span', {}, el('button', {type: 'button', className, onclick: () => picker.click()}, label), picker);
}

/** Lets a file be dropped on an element. @param {HTMLElement} zone @param {(file: File) => void} open */
export function acceptDrops(zone, open) {
  zone.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add('over');
  };
  zone.ondragleave = () => zone.classList.remove('over');
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove('over');
    const file = event.dataTransfer?.files[0];
    if (file) {
      open(file);
    }
  };
  return zone;
}

/**
 * A card that does something with each file which is chosen or dropped on it, and shows the outcome.
 * @param {{id: string, title: string, about: string, button: string, choices?: HTMLElement[], skips?: boolean}} words
 * @param {(file: File, send: (sending: import('./sending.js').Sending) => Promise<any>) => Promise<(HTMLElement | string)[]>} use
 */
export function fileCard({id, title, about, button, choices = [], skips}, use) {
  const errors = errorBox();
  const sender = fileSender({skips});
  const result = el('div', {className: 'stack', ariaLive: 'polite'});
  let again = async () => {};
  /** @param {File} file @param {Record<string, string>} [query] more parameters for this one file @returns {Promise<void>} */
  const open = (file, query) => errors.guard(async () => {
    again = () => open(file, query);
    result.replaceChildren();
    result.replaceChildren(...await use(file, (sending) => sender.send({...sending, query: {...sending.query, ...query}}, file)));
  });
  const element = acceptDrops(el('section', {id, className: 'card stack'},
    el('h2', {}, title), el('p', 'hint', about), el('div', 'actions', fileButton(button, open), ...choices),
    sender.options, sender.progress, errors.element, result), open);
  return {element, open, again: () => again()};
}
