function followAddress() {
  const route = /^#route-(\d+)$/.exec(location.hash)?.[1];
  if (route) choose(route);
}

/** The form stays above the tables as they scroll, so their headings must stop below it. */
function makeRoomForForm() {
  one('aside').style.setProperty('--under-form', `${form.offsetHeight}px`);
}

/** @param {KeyboardEvent} event */
function followKey(event) {
  if (event.key === 'Escape') {
    if (chosenRoute) choose(undefined);
    else showAll();
    lightUpFinds();
  } else if (event.key === '/' && event.target !== searchField) {
    event.preventDefault();
    searchField.focus();
  }
}

for (const drawing of drawings) {
  drawing.svg.addEventListener('click', event => clickDrawing(drawing, event));
  drawing.viewport.measure(false);
}
one('aside').addEventListener('click', clickTables);
for (const row of all('.depots [data-depot]'))
  row.addEventListener('click', () => filterByDepot(row.dataset.depot));

form.hidden = routeRows.length + orderRows.length === 0;
form.addEventListener('input', applyForm);
form.addEventListener('reset', showAll);
form.addEventListener('submit', event => {
  event.preventDefault();
  goToFirstFind();
});
new ResizeObserver(makeRoomForForm).observe(form);
makeRoomForForm();

addEventListener('pointerover', event => markRoute('pointed', routeOf(event)));
addEventListener('keydown', followKey);
addEventListener('hashchange', followAddress);
addEventListener('beforeprint', () => {
  markRoute('pointed', undefined);
  for (const drawing of drawings) drawing.measure(true);
});
addEventListener('afterprint', () => drawings.forEach(drawing => drawing.measure(false)));
followAddress();
