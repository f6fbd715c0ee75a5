// Places the labels of a drawing so that none covers another, in pixels and anew after each move.

/** More than these would hide the routes. Zooming in shows those that had to give way. */
const MOST_FLAGS = 40;
const PIXELS_FOR_A_STACK = 7000;
const PIXELS_FOR_A_PLACE_NAME = 9000;

/** The room that labels have taken. */
class Room {
  /** @param {Viewport} viewport */
  constructor(viewport) {
    this.viewport = viewport;
    this.area = viewport.screen.width * viewport.screen.height;
    /** @type {(Point & {width: number, height: number})[]} */
    this.boxes = [];
  }

  /**
   * Takes a box around a point if it is free, and tells whether it was.
   * @param {Point} middle
   * @param {number} width
   * @param {number} height
   */
  take(middle, width, height) {
    const free = this.boxes.every(box => Math.abs(box.x - middle.x) >= (box.width + width) / 2 ||
                                         Math.abs(box.y - middle.y) >= (box.height + height) / 2);
    if (free) this.boxes.push({...middle, width, height});
    return free;
  }

  /** @param {Part} overlay An element that lies over the drawing. */
  takeUnder(overlay) {
    const {svg, screen} = this.viewport;
    const {x, y, width, height} = overlay.getBoundingClientRect();
    const corner = svg.getBoundingClientRect();
    this.take({x: x - corner.x + (width - screen.width) / 2,
               y: y - corner.y + (height - screen.height) / 2}, width, height);
  }

  /**
   * Shows the first of the markers that are in view and have room.
   * @param {Part[]} markers
   * @param {number} most
   * @param {(marker: Part, at: Point) => boolean} takeRoom
   */
  showSome(markers, most, takeRoom) {
    let shown = 0;
    for (const marker of markers) {
      const at = this.viewport.toPixels(placeOf(marker));
      const fits = shown < most && this.viewport.isInView(at) && takeRoom(marker, at);
      marker.classList.toggle('covered', !fits);
      if (fits) shown++;
    }
  }
}

/**
 * The count of stops at each point that several share, the greatest first.
 * @param {Room} room
 * @param {Part[]} stacks
 */
function placeStacks(room, stacks) {
  const counted = stacks.map(stack => ({stack, count: Number(one('tspan', stack).textContent)}));
  counted.sort((a, b) => b.count - a.count);
  room.showSome(counted.map(({stack}) => stack), room.area / PIXELS_FOR_A_STACK,
                (_, at) => room.take(at, 18, 11));
}

/**
 * Each route's number beside its farthest stop: near if it can be, and then facing outward.
 * @param {Room} room
 * @param {Part[]} flags
 */
function placeFlags(room, flags) {
  for (const flag of flags) {
    const stop = placeOf(flag);
    const at = room.viewport.toPixels(stop);
    const shifts = [1, 2, 3].flatMap(ring => [0, 1, -1, 2, -2, 3, -3, 4].map(turn => {
      const azimuth = Math.atan2(stop.x, -stop.y) + turn * Math.PI / 4;
      return {x: 22 * ring * Math.sin(azimuth), y: -18 * ring * Math.cos(azimuth)};
    }));
    const {x, y} = shifts.find(shift => {
      const spot = {x: at.x + shift.x, y: at.y + shift.y};
      return room.viewport.isInView(spot, 14) && room.take(spot, 28, 18);
    }) ?? shifts[0];
    one('[data-route]', flag).setAttribute('transform', `translate(${x} ${y})`);
  }
}

/**
 * Each name above or below its place, in the order of the user's own rows.
 * @param {Room} room
 * @param {Part[]} places
 */
function placeNames(room, places) {
  room.showSome(places, room.area / PIXELS_FOR_A_PLACE_NAME, (place, at) => {
    const width = 6.5 * (place.textContent ?? '').length;
    const shift = [-13, 13, -26, 26].find(y => room.take({x: at.x, y: at.y + y}, width, 12));
    if (shift) one('text', place).setAttribute('y', String(shift + 4));
    return Boolean(shift);
  });
}

/**
 * Rising numbers as ranges, such as "3-5, 9".
 * @param {number[]} numbers
 */
function asRanges(numbers) {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => first === lasts[i] ? first : `${first}\u2013${lasts[i]}`)
    .join(', ');
}

/** @param {string} text */
function badgeWidth(text) {
  return Math.max(19, 6.5 * text.length + 7);
}

/**
 * @param {Element} parent
 * @param {string} text
 * @param {number} height
 */
function addBadge(parent, text, height) {
  const width = badgeWidth(text);
  addShape(parent, 'rect', {x: -width / 2, y: -height / 2, width, height, rx: height / 2});
  addShape(parent, 'text', {y: 3.5}).textContent = text;
}

/**
 * Numbers a route's stops. Those that would cover each other share a marker, with their count.
 * @param {Room} room
 * @param {Element} layer
 * @param {Point[]} stops
 */
function numberStops(room, layer, stops) {
  /** @type {{stop: Point, at: Point, numbers: number[]}[]} */
  const groups = [];
  stops.forEach((stop, i) => {
    const at = room.viewport.toPixels(stop);
    const near = groups.find(group =>
      Math.abs(group.at.y - at.y) < 16 &&
      Math.abs(group.at.x - at.x) < badgeWidth(asRanges(group.numbers)) / 2 + 7);
    if (near) near.numbers.push(i + 1);
    else groups.push({stop, at, numbers: [i + 1]});
  });

  for (const {stop, at, numbers} of groups.reverse()) {
    const text = asRanges(numbers);
    const place = addShape(layer, 'g', {transform: `translate(${stop.x} ${stop.y})`});
    const marker = addShape(place, 'g', {class: 'marker'});
    addBadge(marker, text, 19);
    room.take(at, badgeWidth(text), 19);
    if (numbers.length > 2) {
      const count = addShape(marker, 'g', {class: 'count', transform: 'translate(0 -15)'});
      addBadge(count, `\u00d7${numbers.length}`, 13);
    }
  }
}
