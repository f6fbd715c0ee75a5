/** @type {Record<string, (drawing: Drawing) => void>} */
const DRAWING_KEYS = {
  '+': drawing => drawing.zoom(2),
  '=': drawing => drawing.zoom(2),
  '-': drawing => drawing.zoom(0.5),
  '0': drawing => drawing.viewport.frame([]),
  ArrowLeft: drawing => drawing.viewport.pan(-1, 0),
  ArrowRight: drawing => drawing.viewport.pan(1, 0),
  ArrowUp: drawing => drawing.viewport.pan(0, -1),
  ArrowDown: drawing => drawing.viewport.pan(0, 1),
};

/** The form stays above the tables as they scroll, so their headings must stop below it. */
function makeRoomForForm() {
  one('aside').style.setProperty('--under-form', `${form.offsetHeight}px`);
}

function drawingForKeys() {
  return drawings.find(({figure}) => figure.contains(document.activeElement)) ??
    drawings.find(({shapes}) => shapes.has(chosenRoute)) ??
    drawings.find(({figure}) => isShown(figure));
}

/** @param {KeyboardEvent} event */
function followKey(event) {
  const drawing = drawingForKeys();
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === 'Escape') {
    if (chosenRoute) choose(undefined);
    else showAll();
    lightUpFinds();
  } else if (event.key === 'Enter' && event.target === searchField) {
    step(event.shiftKey ? -1 : 1);
  } else if (event.key === '/' && event.target !== searchField) {
    searchField.focus();
  } else if (drawing && event.key in DRAWING_KEYS && !around(event, 'input, select')) {
    DRAWING_KEYS[event.key](drawing);
  } else {
    return;
  }
  event.preventDefault();
}

for (const drawing of drawings) {
  drawing.svg.addEventListener('click', event => clickDrawing(drawing, event));
  drawing.viewport.measure(false);
}
one('aside').addEventListener('click', clickTables);
for (const row of all('.depots [data-depot]'))
  row.addEventListener('click', () => filterByDepot(row.dataset.depot ?? ''));
all('[data-sort]').forEach(makeSortable);

form.hidden = routeRows.length + orderRows.length === 0;
form.addEventListener('input', applyForm);
form.addEventListener('reset', showAll);
form.addEventListener('submit', event => {
  event.preventDefault();
  step(1);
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
if (location.hash !== '') followAddress();
