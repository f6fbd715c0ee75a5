/** One depot's figure. */
class Drawing {
  /** @param {Part} figure */
  constructor(figure) {
    this.figure = figure;
    this.svg = /** @type {SVGSVGElement} */ (one('svg', figure));
    this.shapes = new Map(all('.route', figure).map(shape => [shape.dataset.route, shape]));
    this.flags = all('.flag', figure);
    this.stacks = all('.stack', figure);
    this.looseOrders = all('[data-order]', figure);
    this.labelTimer = 0;
    this.viewport = new Viewport(this.svg, () => this.placeLabelsSoon());

    one('nav', figure).removeAttribute('hidden');
    one('.zoom-in', figure).addEventListener('click', () => this.zoom(2));
    one('.zoom-out', figure).addEventListener('click', () => this.zoom(0.5));
    one('.fit', figure).addEventListener('click', () => this.viewport.frame([]));
    new ResizeObserver(() => this.measure(false)).observe(this.svg);
  }

  /**
   * Zooms on the one place that is lit up, or the chosen route, or all that is lit up.
   * @param {number} factor
   */
  zoom(factor) {
    const chosen = this.svg.querySelector('.route.chosen');
    const lit = pointsIn(one('.finds', this.svg), 'd');
    this.viewport.zoomOn(factor, chosen && lit.length !== 1 ? stopsOf(chosen) : lit);
  }

  /** @param {boolean} forPaper */
  measure(forPaper) {
    this.viewport.measure(forPaper || matchMedia('print').matches);
    this.placeLabels();
  }

  /** Not at every step of a drag, which would make a large plan stutter. */
  placeLabelsSoon() {
    clearTimeout(this.labelTimer);
    this.labelTimer = setTimeout(() => this.placeLabels(), 80);
  }

  placeLabels() {
    clearTimeout(this.labelTimer);
    const room = new Room(this.viewport);
    const chosen = this.svg.querySelector('.route.chosen');
    const numbers = one('.numbers', this.svg);
    numbers.replaceChildren();
    for (const overlay of all('figcaption, nav', this.figure)) room.takeUnder(overlay);
    if (chosen) {
      numbers.setAttribute('class', `numbers ${chosen.classList[1]}`);
      numberStops(room, numbers, stopsOf(chosen));
    } else {
      const flags = this.flags.filter(isShown);
      this.figure.classList.toggle('crowded', flags.length > MOST_FLAGS);
      placeStacks(room, this.stacks.filter(isShown));
      room.take(this.viewport.toPixels({x: 0, y: 0}), 20, 22);
      if (flags.length <= MOST_FLAGS) placeFlags(room, flags);
    }
    placeNames(room, all('.place', this.svg));
  }

  /**
   * The routes that are shown, once for each of their stops at a stack's point.
   * @param {Part} stack
   */
  routesAt(stack) {
    return (stack.dataset.routes ?? '').split(' ').filter(route => {
      const shape = this.shapes.get(route);
      return shape && isShown(shape);
    });
  }

  /**
   * Shows only these routes, and these orders of no route.
   * @param {Set<string | undefined>} routes
   * @param {Set<string | undefined>} orders
   */
  showOnly(routes, orders) {
    for (const [route, shape] of this.shapes)
      shape.classList.toggle('filtered', !routes.has(route));
    for (const flag of this.flags)
      flag.classList.toggle('filtered', !routes.has(one('[data-route]', flag).dataset.route));
    for (const mark of this.looseOrders)
      mark.classList.toggle('filtered', !orders.has(mark.dataset.order));
    for (const stack of this.stacks) {
      const count = this.routesAt(stack).length;
      stack.classList.toggle('filtered', count < 2);
      one('tspan', stack).textContent = String(count);
    }
    this.figure.classList.toggle(
      'filtered', ![...this.shapes.values(), ...this.looseOrders].some(isShown) &&
                  document.body.matches('.several') && routes.size + orders.size > 0);
    this.placeLabels();
  }

  /**
   * Where a table's row of a stop or of an order lies, if it is in this drawing.
   * @param {Part} row
   * @returns {Point[]}
   */
  locate(row) {
    if ('order' in row.dataset)
      return this.looseOrders.filter(mark => mark.dataset.order === row.dataset.order).map(placeOf);
    const shape = this.shapes.get(row.closest('[data-route]')?.getAttribute('data-route') ?? '');
    return shape ? [stopsOf(shape)[Number(one('td', row).textContent) - 1]] : [];
  }

  /**
   * Lights up the places of these rows, and returns them.
   * @param {Part[]} rows
   */
  lightUp(rows) {
    const points = rows.flatMap(row => this.locate(row));
    one('.finds', this.svg).setAttribute('d', points.map(({x, y}) => `M${x} ${y}h0`).join(''));
    return points;
  }
}

const drawings = all('figure').map(figure => new Drawing(figure));
