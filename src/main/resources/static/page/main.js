// Shows the view that the address names.

import {key, setKey} from './api.js';
import {homeView} from './home.js';
import {modelView} from './model.js';

const main = /** @type {HTMLElement} */ (document.querySelector('main'));
const keyForm = /** @type {HTMLFormElement} */ (document.getElementById('key-form'));
const keyInput = /** @type {HTMLInputElement} */ (document.getElementById('key'));

/** @param {HTMLElement[]} view */
function show(view) {
  main.replaceChildren(...view);
  main.focus();
  scrollTo(0, 0);
}

function route() {
  const name = /^#\/models\/([\w.-]+)$/.exec(location.hash)?.[1];
  document.title = name ? `${name} · fsgd` : 'fsgd';
  show(name ? modelView(name) : homeView(show));
}

keyInput.value = key();
keyForm.hidden = !key();
keyForm.addEventListener('submit', (event) => {
  event.preventDefault();
  setKey(keyInput.value.trim());
  // Redrawing would lose the choices made for a file.
  if (!main.querySelector('#training')) {
    route();
  }
});
addEventListener('keyneeded', () => (keyForm.hidden = false));
addEventListener('hashchange', route);
// Training has no address of its own, so a link home changes nothing by itself.
document.querySelectorAll('header a[href="#/"]').forEach((link) =>
  link.addEventListener('click', () => location.hash === '#/' && route()));
route();
