// Which rows a search finds.

const LEAST_DIGITS_OF_A_PHONE = 5;

const searchField = /** @type {HTMLInputElement} */ (field('words'));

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
function wordMatcher(query) {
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
 * Part of a number, or all of it after the prefix that a caller's display adds.
 * @param {string} query
 * @returns {(row: Part) => boolean}
 */
function phoneMatcher(query) {
  const digitsOf = (/** @type {string} */ text) => text.replace(/\D/g, '').replace(/^0+/, '');
  const wanted = digitsOf(query);
  if (/\p{L}/u.test(query) || wanted.length < LEAST_DIGITS_OF_A_PHONE) return () => false;
  return row => (row.querySelector('.phone')?.textContent ?? '').split(/[;,]| \/ /).map(digitsOf)
    .some(phone => phone.includes(wanted) || phone.length >= 8 && wanted.endsWith(phone));
}

/**
 * The key in "route 7", "order A-17" or "customer 42", if the query names that kind of thing.
 * @param {string} query
 * @param {'route' | 'order' | 'customer'} kind
 */
function keyNamedBy(query, kind) {
  const [, word = '', key] = /^(\p{L}+|(?=#)) *#? *(.+)$/u.exec(query) ?? [];
  const words = searchField.dataset[`${kind}Words`]?.split(' ') ?? [];
  return words.includes(word.toLowerCase()) || word === '' && kind === 'order' ? key : undefined;
}

/**
 * The rows in which some part is this key, and no longer one. People leave out leading zeros.
 * @param {Part[]} rows
 * @param {string} selector
 * @param {string | undefined} key
 */
function rowsWithKey(rows, selector, key) {
  const bare = (/** @type {string} */ text) => plainWords(text).replace(/ 0+(?=\d)/g, ' ').trim();
  if (key === undefined) return [];
  return rows.filter(row =>
    all(selector, row).some(part => bare(part.textContent ?? '') === bare(key)));
}

/**
 * The routes that the query names, and the stops and loose orders.
 * @param {string} query
 */
function search(query) {
  const rows = all('.stop, tr[data-order]');
  const route = keyNamedBy(query, 'route');
  const routes = routeRows.filter(row => row.dataset.route === route);
  const finds = [...rowsWithKey(rows, '.order b', keyNamedBy(query, 'order')),
                 ...rowsWithKey(rows, '.customer-key', keyNamedBy(query, 'customer'))];
  if (routes.length + finds.length > 0) return {routes, finds};

  const [hasWords, hasPhone] = [wordMatcher(query), phoneMatcher(query)];
  return {routes: routeRows.filter(row => hasWords(one('.summary', row))),
          finds: rows.filter(row => hasWords(row) || hasPhone(row))};
}
