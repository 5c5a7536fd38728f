// The definition editor: completion after `{{`, and the unsaved text for the Test panel.

const editor = document.getElementById('definition');
const known = JSON.parse(editor.dataset.words);

document.querySelector('#trial form').addEventListener('formdata', ({ formData }) => {
  formData.set('text', editor.value);
  formData.set('name', editor.form.elements.name.value);
});

const list = Object.assign(document.createElement('ul'), {
  id: 'offers',
  className: 'offers',
  role: 'listbox',
  ariaLabel: 'Variables and helpers',
  hidden: true,
  tabIndex: -1,
});
editor.closest('label').after(list);
editor.ariaAutoComplete = 'list';
editor.setAttribute('aria-controls', list.id);

let offers = [];
let chosen = 0;

const beforeCaret = () => editor.value.slice(0, editor.selectionStart);

/** The word at the caret, or `undefined` outside an open `{{`. */
const typed = () => /\{\{(?:[^{}\n]*[\s(])?([\w.-]*)$/.exec(beforeCaret().split('\n').at(-1))?.[1];

/** What earlier steps store, and the definition's inputs. */
function ownNames() {
  const stores = [...beforeCaret().matchAll(/\bstore: *["']?([\w.-]+)/g)];
  const inputs = /^input:.*\n((?: .*\n)*)/m.exec(editor.value)?.[1] ?? '';
  const indent = /^ */.exec(inputs)[0];
  return [
    ...stores.map(([, name]) => (name.includes('.') ? name : `custom.${name}`)),
    ...[...inputs.matchAll(new RegExp(`^${indent}([\\w-]+):`, 'gm'))].map(([, name]) => `input.${name}`),
  ];
}

function offer() {
  const word = typed();
  const all = word === undefined ? [] : [...new Set([...ownNames(), ...known])];
  show(all.filter((each) => each.startsWith(word) && each !== word));
}

function show(words, index = 0) {
  [offers, chosen] = [words, index];
  const items = words.map((word, place) =>
    Object.assign(document.createElement('li'), {
      id: `offer-${place}`,
      role: 'option',
      ariaSelected: String(place === index),
      textContent: word,
    }),
  );
  list.replaceChildren(...items);
  list.hidden = words.length === 0;
  if (list.hidden) return editor.removeAttribute('aria-activedescendant');
  editor.setAttribute('aria-activedescendant', items[index].id);
  items[index].scrollIntoView({ block: 'nearest' });
}

function take(word) {
  const caret = editor.selectionStart;
  editor.setRangeText(word, caret - (typed()?.length ?? 0), caret, 'end');
  editor.dispatchEvent(new Event('input', { bubbles: true }));
  if (!word.endsWith('.')) show([]);
}

const KEYS = {
  ArrowDown: () => show(offers, (chosen + 1) % offers.length),
  ArrowUp: () => show(offers, (chosen || offers.length) - 1),
  Enter: () => take(offers[chosen]),
  Tab: () => take(offers[chosen]),
  Escape: () => show([]),
};

editor.addEventListener('keydown', (event) => {
  if (list.hidden || event.isComposing || event.ctrlKey || event.metaKey) return;
  if (['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(event.key)) show([]);
  if (!KEYS[event.key] || event.shiftKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
editor.addEventListener('input', offer);
for (const type of ['blur', 'click']) editor.addEventListener(type, () => show([]));

// On `mousedown`, so that the editor keeps the focus.
list.addEventListener('mousedown', (event) => {
  event.preventDefault();
  if (event.target.role === 'option') take(event.target.textContent);
});
