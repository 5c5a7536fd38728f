// Pages are made by the server. This only sends forms in place, and adds a few conveniences.

async function send(form, action, submitter) {
  const data = new FormData(form, submitter);
  const response = await fetch(action, {
    method: 'POST',
    headers: { 'x-in-place': '1', 'x-csrf-token': data.get('_csrf') },
    body: form.enctype === 'multipart/form-data' ? data : new URLSearchParams(data),
  });
  return response.json();
}

const UNREACHABLE = { error: 'Ticketpost did not answer. Check the page before you try again.' };

function showError(form, text) {
  form.querySelector(':scope > .mistake')?.remove();
  if (!text) return null;
  const banner = Object.assign(document.createElement('div'), {
    className: 'banner bad mistake',
    role: 'alert',
  });
  form.appendChild(banner).textContent = text;
  return banner;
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

document.addEventListener('change', ({ target }) => {
  if (target.matches('.filters select')) target.form.requestSubmit();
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

document.addEventListener('keydown', (event) => {
  const typing = event.target.matches('input, textarea, select');
  const search = document.querySelector('input[type=search]');
  if (event.key === '/' && !typing && search) {
    event.preventDefault();
    search.focus();
  }
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) event.target.form?.requestSubmit();
});

for (const current of document.querySelectorAll('nav [aria-current]')) {
  current.scrollIntoView({ block: 'nearest', inline: 'center' });
}
