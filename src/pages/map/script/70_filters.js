// Narrows the tables and the drawings to what the search or the filters leave.

/** A search that finds more stops than this shows their routes, but does not list the stops. */
const MOST_STOPS_TO_LIST = 150;
const FILTERS = ['words', 'depot', 'vehicle', 'remarks', 'at'];

const isDensePlan = document.body.matches('.dense');

/** The rows that Enter steps through, and which of them it has reached. */
let steps = {rows: /** @type {Part[]} */ ([]), reached: -1};

/** @param {DOMStringMap} route Its times count as the table shows them, to the minute. */
function isOutAtChosenTime({start, end}) {
  const [leaves, at, ends] = [start, fieldValue('at'), end]
    .map(second => Math.round(Number(second) / 60));
  return leaves <= at && at <= ends;
}

/** @param {Part} row */
function passesFilters({dataset}) {
  return ['depot', 'vehicle'].every(name => ['', dataset[name]].includes(fieldValue(name))) &&
    ['', ...dataset.remarks?.split(' ') ?? []].includes(fieldValue('remarks')) &&
    (fieldValue('at') === '' || isOutAtChosenTime(dataset));
}

/** @param {boolean} isWanted Whether to draw the chosen time across the timelines. */
function markTime(isWanted) {
  document.body.classList.toggle('timed', isWanted);
  if (!isWanted) return;
  const {start, length} = one('.axis').dataset;
  const share = (Number(fieldValue('at')) - Number(start)) / Number(length);
  one('aside').style.setProperty('--at', `${100 * share}%`);
}

function lightUpFinds() {
  const finds = all('.found');
  for (const drawing of drawings) drawing.lightUp(finds);
}

/**
 * @param {Set<Part>} shown
 * @param {Part[]} listed
 * @param {Set<string | undefined>} routeIds
 */
function narrowTables(shown, listed, routeIds) {
  for (const row of [...routeRows, ...orderRows]) row.classList.toggle('filtered', !shown.has(row));
  for (const day of all('.duty')) {
    const trips = all('button', day);
    day.classList.toggle('filtered', !trips.some(trip => routeIds.has(trip.dataset.route)));
  }
  for (const row of all('.found, .opened')) row.classList.remove('found', 'opened', 'current');
  for (const row of listed) {
    row.classList.add('found');
    row.closest('[data-route]')?.classList.add('opened');
  }
  for (const section of all('section')) {
    const rows = all('.routes > tbody, [data-order], .duty', section);
    section.classList.toggle('filtered', rows.length > 0 ? !rows.some(isShown) : listed.length > 0);
  }
  // The summary counts them all.
  for (const summary of all('.why'))
    summary.classList.toggle('filtered', !all('.left-out [data-order]').every(isShown));
}

/**
 * @param {Part[]} routes
 * @param {Part[]} orders
 * @param {Part[]} finds The stops and orders to list and light up.
 */
function showRows(routes, orders, finds) {
  const shown = new Set([...routes, ...orders]);
  const listed = finds.length <= MOST_STOPS_TO_LIST ? finds : [];
  const isNarrowed = shown.size < routeRows.length + orderRows.length || finds.length > 0;
  const routeIds = new Set(routes.map(row => row.dataset.route));
  narrowTables(shown, listed, routeIds);
  showTotals(routes);

  one('[role=status]', form).toggleAttribute('hidden', !isNarrowed);
  one('.shown', form).toggleAttribute('hidden', shown.size === 0);
  one('.nothing', form).toggleAttribute('hidden', shown.size > 0);
  one('.shown b', form).textContent = String(routes.length);
  document.body.classList.toggle('dense', isDensePlan && (!isNarrowed || routes.length > 10));
  setSteps(finds);

  choose(undefined);
  const orderKeys = new Set(orders.map(row => row.dataset.order));
  for (const drawing of drawings) {
    drawing.showOnly(routeIds, orderKeys);
    drawing.viewport.bringIntoView(drawing.lightUp(listed));
  }
}

/** A search looks through the whole plan, so the filters are put away meanwhile. */
function applyForm() {
  const query = searchField.value.trim();
  document.body.classList.toggle('searching', query !== '');
  markTime(query === '' && fieldValue('at') !== '');
  if (query === '') {
    showRows(routeRows.filter(passesFilters), orderRows.filter(passesFilters), []);
  } else {
    const {routes, finds} = search(query);
    const holders = new Set([...routes, ...finds.map(row => row.closest('[data-route]') ?? row)]);
    showRows(routeRows.filter(row => holders.has(row)), orderRows.filter(row => holders.has(row)),
             finds);
    setSteps([...routes, ...finds]);
  }
  saveAddress();
}

/** @param {Part[]} rows */
function setSteps(rows) {
  steps = {rows, reached: -1};
  one('.next', form).toggleAttribute('hidden', rows.length === 0);
  one('.next b', form).textContent = `0/${rows.length}`;
}

/** @param {1 | -1} direction Goes to the next thing found, or to the one before. */
function step(direction) {
  const {rows, reached} = steps;
  if (rows.length === 0) return;
  steps.reached = (Math.max(reached + direction, -1) + rows.length) % rows.length;
  one('.next b', form).textContent = `${steps.reached + 1}/${rows.length}`;

  const row = rows[steps.reached];
  rows[reached]?.classList.remove('current');
  choose(row.closest('[data-route]')?.getAttribute('data-route') ?? undefined);
  if (row.matches('tbody')) return;
  row.classList.add('found', 'current');
  pointOut(row);
  row.scrollIntoView({block: 'nearest'});
}

/**
 * Chooses the route of the stops at one point, or lists those stops if they are on several.
 * @param {Drawing} drawing
 * @param {Part} stack
 */
function showStack(drawing, stack) {
  const routes = new Set(drawing.routesAt(stack));
  if (routes.size === 1) {
    choose([...routes][0]);
    return;
  }
  const {x, y} = placeOf(stack);
  const rows = routeRows.filter(row => routes.has(row.dataset.route ?? ''));
  showRows(rows, [], rows.flatMap(row => all('.stop', row)).filter(stop =>
    drawing.locate(stop).some(point => point.x === x && point.y === y)));
}

/** @param {string} depot Choosing it again shows all. */
function filterByDepot(depot) {
  setField('depot', depot === fieldValue('depot') ? '' : depot);
  setField('words', '');
  applyForm();
}

function showAll() {
  for (const name of FILTERS) setField(name, '');
  applyForm();
}
