'use strict';
// The picture as an SVG file. Its styles become plain attributes, which programs other than browsers also read.
const { html, svg } = require('./dom');

const MARGIN = 20;
const INHERITED = [
  ...['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin'],
  ...['font-family', 'font-size', 'font-weight'],
];
const ONLY_FOR_THE_PAGE = ['class', 'role', 'tabindex', 'aria-label', 'aria-expanded'];

/**
 * Offers all that is drawn, on the screen or off it, as a download.
 * @param {Element} canvas
 * @param {{ width: number, height: number }} size
 * @param {string} name
 */
function saveSvg(canvas, size, name) {
  const [width, height] = [size.width, size.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  const plainColour = plainColours();
  const fill = plainColour(getComputedStyle(/** @type {Element} */ (canvas.parentElement)).backgroundColor);
  const [definitions, scene] = [...canvas.children].map((child) => restyled(child, undefined, plainColour));
  scene.setAttribute('transform', `translate(${MARGIN} ${MARGIN})`);
  const frame = { width, height, viewBox: `0 0 ${width} ${height}` };
  const text = new XMLSerializer().serializeToString(
    svg('svg', frame, definitions, svg('rect', { width, height, fill }), scene),
  );

  const href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
  html('a', { href, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(element: Element, outer: CSSStyleDeclaration | undefined, plainColour: (colour: string) => string) => Element} */
function restyled(element, outer, plainColour) {
  const copy = /** @type {Element} */ (element.cloneNode());
  const style = getComputedStyle(element);
  for (const name of ONLY_FOR_THE_PAGE) copy.removeAttribute(name);
  for (const name of INHERITED) {
    const value = style.getPropertyValue(name);
    if (value === outer?.getPropertyValue(name)) copy.removeAttribute(name);
    else
      copy.setAttribute(name, name === 'fill' || name === 'stroke' ? plainColour(value) : value.replaceAll('px', ''));
  }
  if (style.opacity !== '1') copy.setAttribute('opacity', style.opacity);
  // Few programs know `dominant-baseline`.
  if (element.localName === 'text') copy.setAttribute('dy', '0.35em');
  for (const child of element.childNodes) {
    if (!(child instanceof Element)) copy.append(child.cloneNode());
    else if (!child.matches('.target')) copy.append(restyled(child, style, plainColour));
  }
  return copy;
}

/** Gives the function that spells any CSS colour as `#rrggbb`, by painting with it. */
function plainColours() {
  const brush = /** @type {CanvasRenderingContext2D} */ (
    document.createElement('canvas').getContext('2d', { willReadFrequently: true })
  );
  const known = new Map([['none', 'none']]);
  return (/** @type {string} */ colour) => {
    if (!known.has(colour)) {
      brush.clearRect(0, 0, 1, 1);
      brush.fillStyle = colour;
      brush.fillRect(0, 0, 1, 1);
      const [red, green, blue, alpha] = brush.getImageData(0, 0, 1, 1).data;
      known.set(
        colour,
        alpha === 0 ? 'none' : `#${[red, green, blue].map((part) => part.toString(16).padStart(2, '0')).join('')}`,
      );
    }
    return /** @type {string} */ (known.get(colour));
  };
}

module.exports = { saveSvg };
