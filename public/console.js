// Pages are made by the server. This only sends forms in place, and adds a few conveniences.

const UNREACHABLE = { error: 'Ticketpost did not answer. Check the page before you try again.' };

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** Signing in in this tab would lose what was typed. */
const signedOut = () => ({
  error: [
    'Your session has ended. ',
    element('a', { href: '/sign-in', target: '_blank', textContent: 'Sign in in a new tab' }),
    ', then come back and send this again.',
  ],
});

function post(form, action, submitter) {
  const data = new FormData(form, submitter);
  return fetch(action, {
    method: 'POST',
    headers: { 'x-in-place': '1', 'x-csrf-token': data.get('_csrf') },
    body: form.enctype === 'multipart/form-data' ? data : new URLSearchParams(data),
  });
}

/** A sign-in in another tab outdates this page's CSRF token. Gives whether there was a newer one. */
async function renewToken(form) {
  const page = new DOMParser().parseFromString(await (await fetch('/account')).text(), 'text/html');
  const token = page.querySelector('[name=_csrf]')?.value;
  if (!token || token === form.elements._csrf.value) return false;
  for (const field of document.querySelectorAll('[name=_csrf]')) field.value = token;
  return true;
}

async function send(form, action, submitter) {
  let response = await post(form, action, submitter);
  // An outdated token is refused before anything is done, so this repeats nothing.
  if (response.status === 403 && (await renewToken(form))) response = await post(form, action, submitter);
  return response.status === 401 && action !== '/sign-out' ? signedOut() : response.json();
}

function showError(form, error) {
  form.querySelector(':scope > .mistake')?.remove();
  if (!error) return null;
  const banner = form.appendChild(element('div', { className: 'banner bad mistake', role: 'alert' }));
  banner.append(...[error].flat());
  return banner;
}

/** Beside an error, an earlier result would read as this one's. */
function clearResults(form) {
  document.querySelector('.flash')?.remove();
  const { into, live, lasting } = form.dataset;
  if (into && !live && lasting === undefined) showFragment(form, '');
}

function showFragment(form, markup) {
  // Made by our server's `html`, which has escaped all text in it.
  document.getElementById(form.dataset.into).innerHTML = markup;
}

function goTo(path) {
  const next = new URL(path, location.href);
  const samePage = next.pathname === location.pathname && next.search === location.search;
  location.assign(next);
  if (samePage && next.hash) location.reload();
}

document.addEventListener('submit', async (event) => {
  const { target: form, submitter } = event;
  if (form.getAttribute('method') !== 'post') return;
  event.preventDefault();
  const question = submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy === 'true' || (question && !confirm(question))) return;

  form.ariaBusy = 'true';
  const action = submitter?.getAttribute('formaction') ?? form.getAttribute('action');
  const { redirect, fragment, error } = await send(form, action, submitter).catch(() => UNREACHABLE);
  if (redirect) return goTo(redirect);
  form.ariaBusy = 'false';
  if (error) clearResults(form);
  showError(form, error)?.scrollIntoView({ block: 'nearest' });
  if (fragment !== undefined) showFragment(form, fragment);
});

// The back button can bring a page back as it was left.
addEventListener('pageshow', () =>
  document.querySelectorAll('form').forEach((form) => (form.ariaBusy = 'false')),
);

let latestPreview;
function preview(form, delay) {
  clearTimeout(latestPreview);
  const mine = (latestPreview = setTimeout(async () => {
    const { fragment, error } = await send(form, form.dataset.live).catch(() => UNREACHABLE);
    if (mine !== latestPreview) return;
    showError(form, error);
    if (fragment !== undefined) showFragment(form, fragment);
  }, delay));
}

document.querySelectorAll('form[data-live]').forEach((form) => preview(form, 0));
document.addEventListener('input', ({ target }) => target.form?.dataset.live && preview(target.form, 250));

// Each arrow key changes a closed list, so such a choice waits for Enter. Space and Alt+Down open the list.
let stepping = false;
document.addEventListener('keydown', ({ key, altKey }) => (stepping = key !== ' ' && !altKey));
document.addEventListener('pointerdown', () => (stepping = false));

document.addEventListener('change', ({ target }) => {
  if (target.matches('.filters select') && !stepping) target.form.requestSubmit();
  if (target.matches('[data-pick-all]')) {
    for (const box of target.closest('table').querySelectorAll('td.pick input')) box.checked = target.checked;
  }
});

// A file that is dropped anywhere on a form goes to its file field.
const fileFieldAt = ({ target }) => target.closest?.('form')?.querySelector('input[type=file]');
document.addEventListener('dragover', (event) => fileFieldAt(event) && event.preventDefault());
document.addEventListener('drop', (event) => {
  const field = fileFieldAt(event);
  if (!field || event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  field.files = event.dataTransfer.files;
  if (field.form.dataset.into) field.form.requestSubmit();
});

/** Not from a button or a box: there the form's own action may be another than the one that is meant. */
function sendsForm({ key, ctrlKey, metaKey, target }) {
  if (key !== 'Enter' || !target.form) return false;
  return target.matches(
    ctrlKey || metaKey ? 'textarea, select, input:not([type=checkbox])' : '.filters select',
  );
}

document.addEventListener('keydown', (event) => {
  const typing = event.target.matches('input, textarea, select');
  const search = document.querySelector('input[type=search]');
  if (event.key === '/' && !typing && search) {
    event.preventDefault();
    search.focus();
  }
  // The browser would press the first button, though the user has not said what to do with the row.
  if (event.key === 'Enter' && event.target.matches('.pick input')) event.preventDefault();
  if (sendsForm(event)) {
    event.preventDefault();
    event.target.form.requestSubmit();
  }
});

for (const current of document.querySelectorAll('nav [aria-current]')) {
  current.scrollIntoView({ block: 'nearest', inline: 'center' });
}
