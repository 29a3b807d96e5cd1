'use strict';
const { byId } = require('./dom');

const PAN = 80;
/** @type {Record<string, [number, number]>} */
const PANS = { ArrowLeft: [PAN, 0], ArrowRight: [-PAN, 0], ArrowUp: [0, PAN], ArrowDown: [0, -PAN] };
/** @type {Record<string, string>} The button that each key presses. */
const BUTTONS = { '+': 'zoom-in', '=': 'zoom-in', '-': 'zoom-out', _: 'zoom-out', 0: 'fit' };

/**
 * @param {KeyboardEvent} event
 * @param {{ clear(): void, pan(x: number, y: number): void }} actions
 */
function onKey(event, { clear, pan }) {
  // These are the browser's own, such as for zooming the whole page.
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { key } = event;
  const target = /** @type {HTMLElement} */ (event.target);
  const search = /** @type {HTMLInputElement} */ (byId('search'));
  const isTyping = target.matches('input[type=search], select');
  const isInList = target === search || byId('panel').contains(target);

  if (key === 'Escape') clear();
  else if (isInList && (key === 'ArrowDown' || key === 'ArrowUp')) stepFrom(target, key === 'ArrowDown');
  else if (isTyping) return;
  else if (key === '/') search.select();
  else if (Object.hasOwn(BUTTONS, key)) byId(BUTTONS[key]).click();
  else if (Object.hasOwn(PANS, key) && !isInList) pan(...PANS[key]);
  else return;
  event.preventDefault();
}

/** @type {(from: HTMLElement, isDown: boolean) => void} */
function stepFrom(from, isDown) {
  const stops = [byId('search'), ...byId('panel').querySelectorAll('input, button:not([hidden])')];
  const side = isDown ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const ahead = stops.filter((stop) => from.compareDocumentPosition(stop) & side);
  /** @type {HTMLElement | undefined} */ (ahead.at(isDown ? 0 : -1))?.focus();
}

module.exports = { onKey };
