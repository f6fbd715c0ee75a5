// Choosing a route, and pointing at a route or a stop.

/** @type {string | undefined} */
let chosenRoute;

/**
 * Gives a class to a route's row and shapes, and takes it from all else.
 * @param {string} name
 * @param {string | undefined} route
 */
function markRoute(name, route) {
  for (const element of all(`.${name}`)) element.classList.remove(name);
  for (const element of all(`[data-route="${route}"]`)) element.classList.add(name);
}

/** @param {Event} event */
function routeOf(event) {
  return around(event, '[data-route]')?.dataset.route;
}

/** @param {Drawing} drawing */
function reveal(drawing) {
  // Where the drawings lie above the table, going to one would lose the reader's place.
  if (one('main').scrollHeight > one('main').clientHeight)
    drawing.figure.scrollIntoView({block: 'nearest'});
}

/** @param {string | undefined} route */
function choose(route) {
  if (route === chosenRoute) return;
  markRoute('chosen', route);
  const row = document.querySelector('tbody.chosen');
  chosenRoute = row ? route : undefined;
  document.body.classList.toggle('choosing', Boolean(row));
  for (const button of all('.summary button'))
    button.setAttribute('aria-expanded', String(Boolean(row?.contains(button))));

  for (const drawing of drawings) {
    const shape = drawing.shapes.get(chosenRoute);
    // In a crowded plan or on a phone, a route's stops cannot be told apart without coming closer.
    if (document.body.matches('.dense') || drawing.viewport.screen.ratio < 0.5)
      drawing.viewport.frame(shape ? stopsOf(shape) : []);
    if (shape) {
      drawing.viewport.bringIntoView(stopsOf(shape));
      one('.tours', drawing.svg).append(shape);
      reveal(drawing);
    }
    drawing.placeLabels();
  }
  row?.scrollIntoView({block: 'nearest'});
  saveAddress();
}

/**
 * Shows where the row of a stop or of an order lies, and brings that into view.
 * @param {Part} row
 */
function pointOut(row) {
  for (const drawing of drawings) {
    const [point] = drawing.lightUp([row]);
    if (!point) continue;
    reveal(drawing);
    drawing.viewport.bringIntoView([point]);
  }
}

/**
 * @param {Drawing} drawing
 * @param {Event} event
 */
function clickDrawing(drawing, event) {
  const stack = around(event, '.stack');
  const order = around(event, '[data-order]')?.dataset.order;
  if (drawing.viewport.wasDragged) return;
  drawing.lightUp([]);
  if (order !== undefined)
    all('tr[data-order]').find(row => row.dataset.order === order)
      ?.scrollIntoView({block: 'center'});
  else if (stack) showStack(drawing, stack);
  else choose(routeOf(event));
}

/** @param {Event} event */
function clickTables(event) {
  const row = around(event, '.stop, tr[data-order]');
  if (row) {
    if (routeOf(event)) choose(routeOf(event));
    pointOut(row);
  } else if (around(event, '.summary, .hours, .remarks, .duty button')) {
    choose(routeOf(event) === chosenRoute ? undefined : routeOf(event));
    lightUpFinds();
  }
}
