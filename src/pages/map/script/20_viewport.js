const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 400;
const MOST_ZOOM_TO_FRAME = 30;
const PRINTED_WIDTH_PIXELS = 700;
const SHARE_TO_FILL = 0.8;
const EDGE_PIXELS = 10;
const PAN_PIXELS = 80;

/** @param {number} zoom */
function withinZoomLimits(zoom) {
  return Math.min(Math.max(zoom, LEAST_ZOOM), MOST_ZOOM);
}

/**
 * The greatest round length that is at most the given one.
 * @param {number} most
 */
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  const digit = [5, 2, 1].find(candidate => candidate * power <= most) ?? 0.5;
  return Number((digit * power).toPrecision(1));
}

/** Pans and zooms one depot's drawing, and keeps its scale bar true. */
class Viewport {
  /**
   * @param {SVGSVGElement} svg
   * @param {() => void} onMove
   */
  constructor(svg, onMove) {
    const {x, y, width, height} = svg.viewBox.baseVal;
    this.svg = svg;
    this.onMove = onMove;
    this.world = one('.world', svg);
    this.box = {width, height};
    this.middle = {x: x + width / 2, y: y + height / 2};
    this.view = {x: 0, y: 0, zoom: 1};
    /** The drawing's size in pixels, and the pixels in an SVG unit before any zoom. */
    this.screen = {width, height, ratio: 1};
    /** @type {Map<number, Point>} The pointers that are down. */
    this.pointers = new Map();
    /** How far they have moved, which tells a drag from a click. */
    this.travel = 0;
    this.listen();
  }

  /** @param {boolean} forPaper A page has no layout on paper yet when it hears of printing. */
  measure(forPaper) {
    const {box} = this;
    const {width, height} = forPaper
      ? {width: PRINTED_WIDTH_PIXELS, height: PRINTED_WIDTH_PIXELS * box.height / box.width}
      : this.svg.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    this.screen = {width, height, ratio: Math.min(width / box.width, height / box.height)};
    this.svg.style.setProperty('--marker', String(1 / this.screen.ratio));
    this.show(this.view);
  }

  /** @param {{x: number, y: number, zoom: number}} view */
  show(view) {
    this.view = view;
    this.world.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.zoom})`);
    this.world.style.setProperty('--marker', String(1 / (view.zoom * this.screen.ratio)));

    const scale = Number(this.svg.dataset.scale) * view.zoom;
    const step = roundStep(200 / scale);
    const length = step.toLocaleString(document.documentElement.lang, {maximumFractionDigits: 9});
    one('.scale path', this.svg).setAttribute('d', `M0 -7V0H${step * scale}v-7`);
    one('.scale text', this.svg).textContent = length + this.svg.dataset.unit;
    this.onMove();
  }

  /**
   * A point of the world in pixels from the middle of the drawing.
   * @param {Point} point
   */
  toPixels(point) {
    const {view, middle, screen} = this;
    return {x: (view.x + point.x * view.zoom - middle.x) * screen.ratio,
            y: (view.y + point.y * view.zoom - middle.y) * screen.ratio};
  }

  /**
   * @param {Point} pixels
   * @param {number} margin
   */
  isInView(pixels, margin = 0) {
    const {width, height} = this.screen;
    return Math.abs(pixels.x) < width / 2 - margin && Math.abs(pixels.y) < height / 2 - margin;
  }

  /**
   * @param {number} factor
   * @param {Point} fixed The point of the drawing that stays where it is.
   */
  zoomBy(factor, fixed = this.middle) {
    const {view} = this;
    const zoom = withinZoomLimits(view.zoom * factor);
    this.show({x: fixed.x - (fixed.x - view.x) * zoom / view.zoom,
               y: fixed.y - (fixed.y - view.y) * zoom / view.zoom, zoom});
  }

  /**
   * @param {Point} point
   * @param {number} zoom
   */
  centre(point, zoom) {
    this.show({x: this.middle.x - zoom * point.x, y: this.middle.y - zoom * point.y, zoom});
  }

  /**
   * The middle of some points, and the greatest zoom that leaves room around them.
   * @param {Point[]} points
   */
  extent(points) {
    const [xs, ys] = [points.map(point => point.x), points.map(point => point.y)];
    const [left, right] = [Math.min(...xs), Math.max(...xs)];
    const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
    const {width, height, ratio} = this.screen;
    const pixels = Math.min(width / (right - left), height / (bottom - top));
    return {middle: {x: (left + right) / 2, y: (top + bottom) / 2},
            zoom: SHARE_TO_FILL * pixels / ratio};
  }

  /** @param {Point[]} points Those to fill the view with, or none for the whole drawing. */
  frame(points) {
    if (points.length === 0) {
      this.show({x: 0, y: 0, zoom: 1});
      return;
    }
    const {middle, zoom} = this.extent(points);
    this.centre(middle, zoom === Infinity ? Math.max(this.view.zoom, 4)
                                          : Math.min(zoom, MOST_ZOOM_TO_FRAME));
  }

  /**
   * Moves, and zooms out, no more than it takes to show them all.
   * @param {Point[]} points
   */
  bringIntoView(points) {
    if (points.every(point => this.isInView(this.toPixels(point), EDGE_PIXELS))) return;
    const {middle, zoom} = this.extent(points);
    this.centre(middle, Math.min(zoom, this.view.zoom));
  }

  /**
   * Zooms and keeps some points in view. Zooming in halts once where they fill it, and then goes on
   * towards the nearest.
   * @param {number} factor
   * @param {Point[]} points
   */
  zoomOn(factor, points) {
    if (!points.some(point => this.isInView(this.toPixels(point)))) {
      this.zoomBy(factor);
      return;
    }
    const wanted = withinZoomLimits(this.view.zoom * factor);
    const {middle, zoom} = this.extent(points);
    if (wanted <= zoom || this.view.zoom < 0.99 * zoom) this.centre(middle, Math.min(wanted, zoom));
    else this.centre(this.nearestOf(points), wanted);
  }

  /** @param {Point[]} points */
  nearestOf(points) {
    const distances = points.map(point => this.toPixels(point)).map(({x, y}) => Math.hypot(x, y));
    return points[distances.indexOf(Math.min(...distances))];
  }

  /**
   * Looks a step further in a direction.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const step = PAN_PIXELS / this.screen.ratio;
    this.show({...this.view, x: this.view.x - right * step, y: this.view.y - down * step});
  }

  get wasDragged() {
    return this.travel * this.screen.ratio > 5;
  }

  /** @param {MouseEvent} event */
  pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(this.svg.getScreenCTM()?.inverse());
  }

  /**
   * One pointer pans. With a second one down, it zooms around that.
   * @param {PointerEvent} event
   */
  follow(event) {
    if (!event.buttons) this.pointers.delete(event.pointerId);
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = this.pointOf(event);
    const other = [...this.pointers.values()].find(point => point !== from);
    this.pointers.set(event.pointerId, to);
    this.travel += Math.hypot(to.x - from.x, to.y - from.y);

    if (other) {
      const before = Math.hypot(from.x - other.x, from.y - other.y);
      if (before > 0) this.zoomBy(Math.hypot(to.x - other.x, to.y - other.y) / before, other);
    } else if (this.wasDragged) {
      this.show({...this.view, x: this.view.x + to.x - from.x, y: this.view.y + to.y - from.y});
    }
  }

  listen() {
    this.svg.addEventListener('wheel', event => {
      // Where the drawings scroll, the wheel is theirs unless Ctrl is held.
      if (all('figure').filter(isShown).length > 1 && !event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, this.pointOf(event));
    }, {passive: false});
    this.svg.addEventListener('pointerdown', event => {
      this.pointers.set(event.pointerId, this.pointOf(event));
      this.travel = 0;
    });
    this.svg.addEventListener('pointermove', event => this.follow(event));
    addEventListener('pointerup', event => this.pointers.delete(event.pointerId));
    addEventListener('pointercancel', event => this.pointers.delete(event.pointerId));
  }
}
