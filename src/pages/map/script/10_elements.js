// The page is complete without its script, which adds choosing, searching, zooming and panning.
// The files of this folder are joined in the order of their names.
'use strict';

/** @typedef {{x: number, y: number}} Point */
/** @typedef {HTMLElement | SVGElement} Part */

/**
 * @param {string} selector
 * @param {ParentNode} root
 */
function all(selector, root = document) {
  return /** @type {Part[]} */ ([...root.querySelectorAll(selector)]);
}

/**
 * An element that the page's templates always write.
 * @param {string} selector
 * @param {ParentNode} root
 */
function one(selector, root = document) {
  const element = root.querySelector(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return /** @type {Part} */ (element);
}

/**
 * The element that matches, at or around an event's target.
 * @param {Event} event
 * @param {string} selector
 */
function around(event, selector) {
  const found = event.target instanceof Element ? event.target.closest(selector) : null;
  return /** @type {Part | null} */ (found);
}

/**
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
function addShape(parent, name, attributes) {
  const shape = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, String(value));
  return parent.appendChild(shape);
}

/**
 * The points in an attribute such as "M1 2L3 4" or "translate(1 2)".
 * @param {Element} element
 * @param {string} attribute
 * @returns {Point[]}
 */
function pointsIn(element, attribute) {
  const pairs = (element.getAttribute(attribute) ?? '').matchAll(/(-?[\d.]+) (-?[\d.]+)/g);
  return [...pairs].map(([, x, y]) => ({x: Number(x), y: Number(y)}));
}

/**
 * Where a marker stands.
 * @param {Element} element
 */
function placeOf(element) {
  return pointsIn(element, 'transform')[0];
}

/**
 * A route's stops in their order.
 * @param {Element} shape
 */
function stopsOf(shape) {
  return pointsIn(one('.tour', shape), 'd');
}

/** @param {Element} element */
function isShown(element) {
  return !element.classList.contains('filtered');
}

const form = /** @type {HTMLFormElement} */ (one('form'));
const routeRows = all('.routes > tbody');
const orderRows = all('tr[data-order]');

/**
 * One of the form's fields. A plan that has no use for it lacks it.
 * @param {string} name
 */
function field(name) {
  return /** @type {HTMLInputElement | HTMLSelectElement | null} */ (form.elements.namedItem(name));
}

/** @param {string} name */
function fieldValue(name) {
  return field(name)?.value ?? '';
}

/**
 * A list that has no such choice goes back to its first, which is all.
 * @param {string} name
 * @param {string} value
 */
function setField(name, value) {
  const input = field(name);
  if (input) input.value = value;
  if (input && input.value !== value) input.value = '';
}
