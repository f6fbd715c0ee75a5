
-- The map, part 5: choosing a route, zooming and panning. The page is complete without it.

CREATE FUNCTION @extschema@._papecp_map_script() RETURNS text
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $function$ SELECT $js$
'use strict';
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const routeOf = event => event.target.closest('[data-route]')?.dataset.route;
const framers = new Map();
let chosen;

function mark(name, route) {
  for (const element of all('.' + name)) element.classList.remove(name);
  for (const element of all(`[data-route="${route}"]`)) element.classList.add(name);
}

function numberStops(shape) {
  const numbers = shape.ownerSVGElement.querySelector('.numbers');
  const stops = shape.querySelector('.tour').getAttribute('d').slice(1).split('L');
  numbers.setAttribute('class', 'numbers ' + shape.classList[1]);
  numbers.innerHTML = stops.map((point, i) =>
    `<g transform="translate(${point})"><g class="marker">` +
    `<circle r="10"/><text y="3.5">${i + 1}</text></g></g>`).reverse().join('');
}

function choose(route) {
  if (route === chosen) return;
  mark('chosen', route);
  const shape = document.querySelector('.route.chosen');
  chosen = shape ? route : undefined;
  document.body.classList.toggle('choosing', Boolean(shape));
  for (const numbers of all('.numbers')) numbers.replaceChildren();
  for (const button of all('.summary button'))
    button.setAttribute('aria-expanded', Boolean(button.closest('.chosen')));
  // In a crowded plan, a route's stops cannot be told apart without coming closer.
  if (document.body.matches('.dense'))
    for (const [svg, frame] of framers) frame(svg.querySelector('.chosen .tour')?.getBBox());
  if (!shape) return;
  all('.route', shape.parentNode).pop().after(shape);
  numberStops(shape);
  shape.closest('figure').scrollIntoView({block: 'nearest'});
  document.querySelector('tbody.chosen').scrollIntoView({block: 'nearest'});
}

function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number(([5, 2, 1, 0.5].find(digit => digit * power <= most) * power).toPrecision(1));
}

function makeMovable(svg) {
  const world = svg.querySelector('.world'), box = svg.viewBox.baseVal;
  const middle = {x: box.x + box.width / 2, y: box.y + box.height / 2};
  const at = event =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let view = {x: 0, y: 0, zoom: 1}, grip, dragged = false;

  function show(next) {
    view = next;
    world.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.zoom})`);
    world.style.setProperty('--marker', 1 / view.zoom);
    const scale = svg.dataset.scale * view.zoom, step = roundStep(200 / scale);
    svg.querySelector('.scale path').setAttribute('d', `M0 -7V0H${step * scale} v-7`);
    svg.querySelector('.scale text').textContent = step + svg.dataset.unit;
  }

  function zoomAt(point, factor) {
    const zoom = Math.min(Math.max(view.zoom * factor, 0.5), 200), ratio = zoom / view.zoom;
    show({x: point.x - (point.x - view.x) * ratio, y: point.y - (point.y - view.y) * ratio, zoom});
  }

  function frame(area) {
    if (!area) return show({x: 0, y: 0, zoom: 1});
    const zoom = Math.min(0.8 * box.width / area.width, 0.8 * box.height / area.height, 30);
    show({x: middle.x - zoom * (area.x + area.width / 2),
          y: middle.y - zoom * (area.y + area.height / 2), zoom});
  }

  framers.set(svg, frame);
  svg.addEventListener('wheel', event => {
    // Where the drawings scroll, the wheel is theirs unless Ctrl is held.
    if (all('svg').length > 1 && !event.ctrlKey) return;
    event.preventDefault();
    zoomAt(at(event), event.deltaY < 0 ? 1.25 : 0.8);
  }, {passive: false});
  svg.addEventListener('pointerdown', event => {
    grip = {point: at(event), view};
    dragged = false;
  });
  svg.addEventListener('pointermove', event => {
    if (!event.buttons) grip = undefined;
    if (!grip) return;
    const dx = at(event).x - grip.point.x, dy = at(event).y - grip.point.y;
    dragged ||= Math.hypot(dx, dy) > 5;
    if (dragged) show({x: grip.view.x + dx, y: grip.view.y + dy, zoom: view.zoom});
  });
  svg.addEventListener('click', event => dragged || choose(routeOf(event)));

  const controls = svg.parentNode.appendChild(document.createElement('nav'));
  for (const [text, title, onclick] of [
    ['+', 'Zoom in', () => zoomAt(middle, 2)],
    ['\u2212', 'Zoom out', () => zoomAt(middle, 0.5)],
    ['Fit', 'Show everything', () => frame()],
  ]) controls.append(Object.assign(document.createElement('button'), {textContent: text, title, onclick}));
}

function followAddress() {
  const match = /^#route-(\d+)$/.exec(location.hash);
  if (match) choose(match[1]);
}

all('svg').forEach(makeMovable);
for (const row of all('.summary'))
  row.addEventListener('click', event => choose(routeOf(event) === chosen ? undefined : routeOf(event)));
addEventListener('pointerover', event => mark('pointed', routeOf(event)));
addEventListener('beforeprint', () => mark('pointed', undefined));
addEventListener('keydown', event => event.key === 'Escape' && choose(undefined));
addEventListener('hashchange', followAddress);
followAddress();
$js$ $function$;

COMMENT ON FUNCTION @extschema@._papecp_map_script IS 'internal: the script of the map';
