// The page's address holds what is chosen, as in #route-7&vehicle=van. So a reload, Back and a link
// all restore it.

const FIELDS_IN_ADDRESS = [...FILTERS, 'sort'];

function saveAddress() {
  const fields = new URLSearchParams(FIELDS_IN_ADDRESS.map(name => [name, fieldValue(name)])
    .filter(([, value]) => value !== ''));
  const fragment = [chosenRoute && `route-${chosenRoute}`, String(fields)]
    .filter(Boolean).join('&');
  try {
    history.replaceState(null, '', location.href.split('#')[0] + (fragment && `#${fragment}`));
  } catch {
    // A page that is shown inside another may have no address of its own.
  }
}

function followAddress() {
  const fragment = location.hash.slice(1);
  const fields = new URLSearchParams(fragment);
  for (const name of FIELDS_IN_ADDRESS) setField(name, fields.get(name) ?? '');
  sortRoutes();
  applyForm();
  choose(/^route-(\d+)/.exec(fragment)?.[1]);
  // A filter may have hidden the heading when the browser looked for it.
  if (fragment !== '') document.getElementById(fragment)?.scrollIntoView();
}
