// Draws status.json every two seconds. Names and messages come from peers and registries, so they are only ever added as
// text nodes, never as markup.
'use strict';

const REFRESH_MILLIS = 2000;
const TONES = {healthy: 'good', standby: '', excluded: 'warn', overloaded: 'warn', ejected: 'bad', disconnected: 'bad'};

const byId = id => document.getElementById(id);
let token = '';
let offline = false;

/** An element. Strings among the children become text. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.flat().filter(child => child !== null));
  return made;
}

const badge = (tone, text) => element('span', `badge ${tone}`, text);
const note = text => element('p', 'note', text);
const card = (...children) => element('div', 'card', ...children);
const rounded = value => value.toLocaleString('en', value < 10 ? {maximumSignificantDigits: 2} : {maximumFractionDigits: 0});
const limits = byMethod => Object.entries(byMethod).map(([method, limit]) => `${method} ${limit}`).join(', ') || '–';
const millis = (traffic, value) => traffic.calls ? `${rounded(value)} ms` : '–';
const share = (traffic, count) => count ? `${rounded(100 * count / traffic.calls)}%` : '–';

/** Each column is its heading, its class, and what makes its cell of a row. */
function table(columns, rows) {
  const head = element('tr', '', columns.map(([heading, className]) => element('th', className, heading)));
  const body = rows.map(row => element('tr', '', columns.map(([, className, cell]) => element('td', className, cell(row)))));
  return element('table', '', element('thead', '', head), element('tbody', '', body));
}

const TRAFFIC = [
  ['Calls/s', 'number', row => rounded(row.traffic.perSecond)],
  ['Failed', 'number', row => share(row.traffic, row.traffic.failed)],
  ['Threw', 'number', row => share(row.traffic, row.traffic.threw)],
  ['Median', 'number', row => millis(row.traffic, row.traffic.p50Millis)],
  ['p99', 'number', row => millis(row.traffic, row.traffic.p99Millis)],
];

function referenceCard(reference) {
  const budget = reference.retriesLeft === null ? 'none' : `${reference.retriesLeft} left, ${reference.retriesDenied} denied`;
  const figures = [
    ...TRAFFIC.map(([heading, , cell]) => [heading, cell(reference)]),
    ['In flight', reference.callsInFlight],
    ['Held back by limits', reference.shed],
    ['Retry budget', budget],
    ['Failback queue', `${reference.failbackWaiting} waiting, ${reference.failbackDeadLetters} dead, ${reference.failbackDrops} lost`],
  ];
  const columns = [
    ['Provider', 'short', row => [row.address, row.key === reference.key ? null : note(row.key)]],
    ['State', 'short', row => badge(TONES[row.state], row.state)],
    ['Why', '', row => row.why],
    ['Weight', 'number', row => row.weight],
    ...TRAFFIC,
    ['In flight', 'number', row => row.callsInFlight],
    ['Limits', '', row => limits(row.limits)],
  ];
  const settings = reference.settings.map(one => `${one.method ? one.method + '.' : ''}${one.name}=${one.value} (${one.origin})`);
  const hidden = reference.providerCount - reference.providers.length;
  return card(
    element('h3', '', reference.key, ' ', reference.available ? badge('good', 'available') : badge('bad', 'unavailable')),
    element('dl', '', figures.map(([name, value]) => element('div', '', element('dt', '', name), element('dd', '', value)))),
    reference.providers.length ? table(columns, reference.providers) : null,
    hidden ? note(`${hidden} more providers are in the snapshot.`) : null,
    reference.whyEmpty ? note(`No provider: ${reference.whyEmpty}.`) : null,
    settings.length ? note(settings.join(', ')) : null);
}

function serviceCards(report) {
  const pools = report.ports.flatMap(port => port.pools.map(pool =>
    note(`Port ${port.port}, pool ${pool.name}: ${pool.busy} of ${pool.threads} workers busy, ${pool.queued} queued, ${pool.refused} refused`)));
  const columns = [
    ['Service', '', row => row.service.key],
    ['State', 'short', row => row.service.registered ? badge('good', 'registered') : badge('', 'not registered')],
    ...TRAFFIC,
    ['In flight', 'number', row => row.service.callsInFlight],
    ['Shed', 'number', row => row.service.shed],
    ['Limits', '', row => limits(row.service.limits)],
  ];
  return report.services.length ? [card(table(columns, report.services), pools)] : [];
}

function failedCallCards(calls) {
  const attempt = one => element('li', '', `${one.provider}: ${one.outcome} after ${one.millis} ms${one.message ? ': ' + one.message : ''}`);
  const columns = [
    ['Time', 'short', call => new Date(call.atMillis).toLocaleTimeString('en-GB')],
    ['Outcome', 'short', call => badge(call.outcome === 'exception' ? 'warn' : 'bad', call.outcome.replace('_', ' '))],
    ['Call and attempts', '', call => [
      element('strong', '', `${call.service} · ${call.method}`), call.served ? ' (served here)' : null,
      element('div', '', call.message),
      call.attempts.length ? element('ol', '', call.attempts.map(attempt)) : null]],
  ];
  return [calls.length ? card(table(columns, calls)) : card('No call has failed.')];
}

const section = (id, heading, cards) =>
  cards.length ? [Object.assign(element('section', '', element('h2', '', heading), cards), {id})] : [];

function draw(report) {
  offline = report.offline;
  document.title = `${report.application} · Covey`;
  byId('application').textContent = report.application;
  byId('summary').replaceChildren(
    report.notReadyBecause ? element('span', '', badge('warn', 'not ready'), ' ', report.notReadyBecause) : badge('good', 'ready'),
    ...report.registries.map(one =>
      element('span', '', `Registry ${one.address} `, one.connected ? badge('good', 'connected') : badge('bad', 'disconnected'))));
  byId('toggle').textContent = offline ? 'Put online' : 'Take offline';
  byId('toggle').hidden = !offline && !report.services.length;
  byId('report').replaceChildren(
    ...section('references', 'References', report.references.map(referenceCard)),
    ...section('services', 'Services', serviceCards(report)),
    ...section('failures', 'Last failed calls', failedCallCards(report.failedCalls)),
    note('Rates, shares and times cover the last 10 to 15 seconds. Other counts run from the start.'));
}

function show(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

function request(method, path, limitMillis) {
  const headers = token ? {Authorization: `Bearer ${token}`} : {};
  return fetch(path, {method, headers, signal: AbortSignal.timeout(limitMillis)});
}

async function refresh() {
  let trouble = '';
  try {
    const reply = await request('GET', 'status.json', 5000);
    byId('login').hidden = reply.status !== 401;
    if (reply.ok) {
      draw(await reply.json());
    } else if (reply.status === 401) {
      trouble = token ? 'That token is wrong.' : '';
    } else {
      trouble = await reply.text();
    }
  } catch (failure) {
    trouble = `The application does not answer, so what is shown is out of date (${failure.message}).`;
  }
  show('trouble', trouble);
  byId('report').classList.toggle('stale', trouble !== '');
}

async function toggle() {
  if (!offline && !confirm('Take all services of this instance out of the registries?')) {
    return;
  }
  byId('toggle').disabled = true;
  try {
    const reply = await request('POST', offline ? 'online' : 'offline', 120000);
    show('outcome', `${new Date().toLocaleTimeString('en-GB')}: ${await reply.text()}`);
  } catch (failure) {
    show('outcome', `No answer came: ${failure.message}`);
  }
  await refresh();
  byId('toggle').disabled = false;
}

async function refreshForever() {
  if (!byId('pause').checked && !document.hidden) {
    await refresh();
  }
  setTimeout(refreshForever, REFRESH_MILLIS);
}

byId('toggle').addEventListener('click', toggle);
byId('login').addEventListener('submit', event => {
  event.preventDefault();
  token = byId('token').value.trim();
  refresh();
});
refreshForever();
