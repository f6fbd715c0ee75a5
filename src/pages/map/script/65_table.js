// Sorting the table of routes, and its totals.

const collator = new Intl.Collator(document.documentElement.lang, {numeric: true});

/** The field `sort` has a key of the rows' data, after a minus sign if they are to descend. */
function sortRoutes() {
  const key = fieldValue('sort').replace('-', '');
  const direction = fieldValue('sort').startsWith('-') ? -1 : 1;
  const sorted = [...routeRows].sort((a, b) => {
    const [first = '', second = ''] = [a.dataset[key], b.dataset[key]];
    return direction * (key === 'vehicle' ? collator.compare(first, second)
                                          : Number(first) - Number(second));
  });
  const present = all('.routes > tbody');
  if (sorted.some((row, i) => row !== present[i])) one('.routes > tfoot').before(...sorted);

  for (const heading of all('[data-sort]')) {
    if (heading.dataset.sort !== key) heading.removeAttribute('aria-sort');
    else heading.setAttribute('aria-sort', direction > 0 ? 'ascending' : 'descending');
  }
}

/** @param {Part} heading Choosing it again turns the order round. */
function makeSortable(heading) {
  const button = document.createElement('button');
  const key = heading.dataset.sort ?? '';
  button.append(...heading.childNodes);
  heading.append(button);
  button.addEventListener('click', () => {
    setField('sort', fieldValue('sort') === key ? `-${key}` : key);
    sortRoutes();
    saveAddress();
  });
}

/** @param {Part[]} routes Those that are shown. */
function showTotals(routes) {
  for (const cell of all('[data-sum]')) {
    const key = cell.dataset.sum ?? '';
    const decimals = key === 'freight' ? {minimumFractionDigits: 2, maximumFractionDigits: 2} : {};
    cell.textContent = routes.reduce((sum, row) => sum + Number(row.dataset[key]), 0)
      .toLocaleString(document.documentElement.lang, decimals);
  }
}
