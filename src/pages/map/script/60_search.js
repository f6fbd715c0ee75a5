// The search, and the filters by depot and vehicle.

/** A search that finds more stops than this shows their routes, but does not list the stops. */
const MOST_STOPS_TO_LIST = 150;

const form = /** @type {HTMLFormElement} */ (one('form'));
const searchField = /** @type {HTMLInputElement} */ (one('input', form));
const routeRows = all('.routes > tbody');
const orderRows = all('tr[data-order]');
const isDensePlan = document.body.matches('.dense');

/** @type {WeakMap<Part, string>} Filled by the first search, to let a large plan open sooner. */
const wordsByRow = new WeakMap();

/**
 * In lower case and without accents or punctuation, with a space around every word.
 * @param {string} text
 */
function plainWords(text) {
  const bare = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${bare.replace(/[^\p{L}\p{N}]+/gu, ' ')} `;
}

/**
 * A number must match whole, or 7 would find a tenth of the plan. Letters may be part of a word.
 * @param {string} query
 * @returns {(row: Part) => boolean}
 */
function matcherFor(query) {
  const needles = plainWords(query).trim().split(' ')
    .map(word => /^\d{1,4}$/.test(word) ? ` ${word} ` : word);
  // The number of a house is no answer to the number of an order.
  const inAddresses = /\p{L}/u.test(query);
  return row => {
    let words = wordsByRow.get(row);
    if (words === undefined) {
      words = ['.who, .order b, button, .label', '.address']
        .map(selector => plainWords(all(selector, row).map(part => part.textContent).join(' ')))
        .join('|');
      wordsByRow.set(row, words);
    }
    const haystack = inAddresses ? words : words.split('|')[0];
    return needles.every(needle => needle !== '' && haystack.includes(needle));
  };
}

/**
 * The number in "route 7".
 * @param {string} query
 */
function routeNamedBy(query) {
  const [, word, number] = /^(\p{L}+) *(\d+)$/u.exec(query) ?? [];
  const routeWord = searchField.dataset.routeWord?.toLowerCase();
  return word?.toLowerCase() === routeWord ? number : undefined;
}

/** @param {Part} row */
function passesFilters(row) {
  return [...form.querySelectorAll('select')].every(select =>
    select.selectedIndex === 0 || row.dataset[select.name] === select.value);
}

function lightUpFinds() {
  const finds = all('.found');
  for (const drawing of drawings) drawing.lightUp(finds);
}

/**
 * @param {Part[]} routes
 * @param {Part[]} orders
 * @param {Part[]} finds The stops and orders to list and light up.
 */
function showRows(routes, orders, finds) {
  const shown = new Set([...routes, ...orders]);
  const isNarrowed = shown.size < routeRows.length + orderRows.length || finds.length > 0;
  for (const row of [...routeRows, ...orderRows]) row.classList.toggle('filtered', !shown.has(row));
  for (const row of all('.found, .opened')) row.classList.remove('found', 'opened');
  for (const row of finds) {
    row.classList.add('found');
    row.closest('[data-route]')?.classList.add('opened');
  }
  for (const section of all('section')) {
    const rows = all('[data-route], [data-order]', section);
    section.classList.toggle('filtered', rows.length > 0 ? !rows.some(isShown) : finds.length > 0);
  }

  one('[role=status]', form).toggleAttribute('hidden', !isNarrowed);
  one('.shown', form).toggleAttribute('hidden', shown.size === 0);
  one('.nothing', form).toggleAttribute('hidden', shown.size > 0);
  one('.shown b', form).textContent = String(routes.length);
  document.body.classList.toggle('dense', isDensePlan && (!isNarrowed || routes.length > 10));

  choose(undefined);
  const routeIds = new Set(routes.map(row => row.dataset.route));
  const orderKeys = new Set(orders.map(row => row.dataset.order));
  for (const drawing of drawings) drawing.showOnly(routeIds, orderKeys);
  lightUpFinds();
}

function applyForm() {
  const query = searchField.value.trim();
  const routes = routeRows.filter(passesFilters);
  const orders = orderRows.filter(passesFilters);
  const namedRoute = routeNamedBy(query);
  if (query === '') {
    showRows(routes, orders, []);
  } else if (namedRoute) {
    showRows(routes.filter(row => row.dataset.route === namedRoute), [], []);
  } else {
    const matches = matcherFor(query);
    const stops = routes.flatMap(row => all('.stop', row)).filter(matches);
    const withStops = new Set(stops.map(stop => stop.closest('[data-route]')));
    const foundOrders = orders.filter(matches);
    const finds = [...stops, ...foundOrders];
    showRows(routes.filter(row => withStops.has(row) || matches(one('.summary', row))), foundOrders,
             finds.length <= MOST_STOPS_TO_LIST ? finds : []);
  }
}

/** Enter goes to the route of that number, or else to the first thing found. */
function goToFirstFind() {
  const routes = routeRows.filter(isShown).map(row => row.dataset.route);
  const numbered = routes.find(route => route === searchField.value.trim());
  const [find] = all('.found');
  if (numbered || !find) {
    choose(numbered ?? routes[0]);
  } else {
    choose(find.closest('[data-route]')?.getAttribute('data-route') ?? undefined);
    pointOut(find);
  }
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

/** @param {string | undefined} depot Choosing it again shows all. */
function filterByDepot(depot) {
  const select = /** @type {HTMLSelectElement} */ (one('[name=depot]', form));
  const index = [...select.options].findIndex((option, i) => i > 0 && option.value === depot);
  select.selectedIndex = index === select.selectedIndex ? 0 : index;
  applyForm();
}

function showAll() {
  searchField.value = '';
  for (const select of form.querySelectorAll('select')) select.selectedIndex = 0;
  applyForm();
}
