/* exported createPicture */
"use strict";

/**
 * How to draw one module: its size, and the outline of whatever a picture lights.
 * @typedef {object} Artwork
 * @property {number} width
 * @property {number} height
 * @property {string} transform
 * @property {(picture: Pick<ModulePicture, "cells" | "colon" | "apostrophe">) => string} outline
 */

/** @type {(x: number, y: number, radius: number) => string} */
const dot = (x, y, radius) =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0` +
  `a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

// Segments a to g of a digit 54 wide and 100 high, mitred as in a real package.
const SEGMENTS = [
  [[4.5, 3], [7.5, 0], [46.5, 0], [49.5, 3], [42.5, 10], [11.5, 10]],
  [[51, 4.5], [54, 7.5], [54, 45], [50, 49], [44, 43], [44, 11.5]],
  [[51, 95.5], [54, 92.5], [54, 55], [50, 51], [44, 57], [44, 88.5]],
  [[4.5, 97], [7.5, 100], [46.5, 100], [49.5, 97], [42.5, 90], [11.5, 90]],
  [[3, 95.5], [0, 92.5], [0, 55], [4, 51], [10, 57], [10, 88.5]],
  [[3, 4.5], [0, 7.5], [0, 45], [4, 49], [10, 43], [10, 11.5]],
  [[5.5, 50], [10.5, 45], [43.5, 45], [48.5, 50], [43.5, 55], [10.5, 55]],
];
// With fourteen, bit 6 is the left half of the middle bar, and bits 8 to 14 follow the point.
const INNER_SEGMENTS = [
  [[5.5, 50], [10.5, 45.5], [22, 45.5], [26, 50], [22, 54.5], [10.5, 54.5]],
  [],
  [[48.5, 50], [43.5, 45.5], [32, 45.5], [28, 50], [32, 54.5], [43.5, 54.5]],
  [[11.5, 12], [15, 12], [22, 33], [22, 43.5], [19, 43.5], [11.5, 22]],
  [[23.5, 12], [30.5, 12], [30.5, 43], [27, 48], [23.5, 43]],
  [[42.5, 12], [39, 12], [32, 33], [32, 43.5], [35, 43.5], [42.5, 22]],
  [[11.5, 88], [15, 88], [22, 67], [22, 56.5], [19, 56.5], [11.5, 78]],
  [[23.5, 88], [30.5, 88], [30.5, 57], [27, 52], [23.5, 57]],
  [[42.5, 88], [39, 88], [32, 67], [32, 56.5], [35, 56.5], [42.5, 78]],
];
const POINT_BIT = 7;
const DIGIT_PITCH = 78;
const DIGIT_MARGIN = 12;
const DOT_PITCH = 17;

/**
 * @param {Geometry} geometry
 * @param {number[][][]} segments the corners of each, by its bit in a cell
 * @returns {Artwork}
 */
function segmentArtwork({ width, points, colon_after, apostrophe_after }, segments) {
  const [colonAt, apostropheAt] = [colon_after * DIGIT_PITCH, apostrophe_after * DIGIT_PITCH];
  const colon = colonAt ? dot(colonAt, 31, 5.5) + dot(colonAt, 69, 5.5) : "";
  const apostrophe = apostropheAt ? dot(apostropheAt, 5, 5.5) : "";

  /** @type {(cell: number, index: number) => string} */
  const cellOutline = (cell, index) => {
    const left = index * DIGIT_PITCH + DIGIT_MARGIN;
    const shapes = segments.map((corners) =>
      `M${corners.map(([x, y]) => [left + x, y]).join(" ")}z`);

    shapes[POINT_BIT] = points ? dot((index + 1) * DIGIT_PITCH - 1, 95, 5.5) : "";
    return shapes.filter((_, bit) => cell >> bit & 1).join("");
  };

  return {
    width: width * DIGIT_PITCH,
    height: 100,
    transform: "translate(3) skewX(-6)",
    outline: (picture) => picture.cells.map(cellOutline).join("") +
      (picture.colon ? colon : "") + (picture.apostrophe ? apostrophe : ""),
  };
}

/** @type {Record<Geometry["kind"], (geometry: Geometry) => Artwork>} */
const ARTWORKS = {
  digits: (geometry) => segmentArtwork(geometry, SEGMENTS),
  alphanumeric: (geometry) =>
    segmentArtwork(geometry, [...SEGMENTS.slice(0, 6), ...INNER_SEGMENTS]),
  matrix: ({ width, height }) => ({
    width: width * DOT_PITCH,
    height: height * DOT_PITCH,
    transform: `translate(${DOT_PITCH / 2} ${DOT_PITCH / 2})`,
    outline: ({ cells }) => cells.flatMap((column, x) => range(height)
      .filter((y) => column >> y & 1)
      .map((y) => dot(x * DOT_PITCH, y * DOT_PITCH, 6.25))).join(""),
  }),
};

/**
 * @param {Geometry} geometry
 * @param {Artwork} artwork
 * @param {number} index
 */
function createModule(geometry, { width, height, transform, outline }, index) {
  const everything = { cells: Array(geometry.width).fill(-1), colon: true, apostrophe: true };
  const ghost = svg("path", { class: "ghost", transform, d: outline(everything) });
  const lit = svg("path", { class: "lit", transform, filter: "url(#glow)" });
  const node = svg("svg", { class: "module", x: index * width, width, height }, ghost, lit);
  let timer = 0;

  /**
   * Some modules scroll a text themselves. Nothing more goes to the wire, so the page keeps time.
   * @param {ModulePicture} picture
   * @param {number} stepMs
   * @param {number} start
   */
  function scroll(picture, stepMs, start) {
    const elapsed = performance.now() - start;
    const entered = Math.floor(elapsed / stepMs) % (picture.cells.length + geometry.width) + 1;
    const cells = range(geometry.width).map((x) => picture.cells[x + entered - geometry.width]);

    lit.setAttribute("d", outline({ ...picture, cells }));
    if (lit.isConnected) {
      timer = setTimeout(scroll, stepMs - elapsed % stepMs, picture, stepMs, start);
    }
  }

  /** @param {ModulePicture} picture */
  function draw(picture) {
    clearTimeout(timer);
    lit.style.opacity = String(picture.brightness / 100);
    if (!picture.step_ms) lit.setAttribute("d", outline(picture));
    else scroll(picture, picture.step_ms, performance.now() - (picture.elapsed_ms ?? 0));
  }

  return { node, draw };
}

/**
 * The modules of a display, side by side.
 * @param {Geometry} geometry
 * @param {number} count
 */
function createPicture(geometry, count) {
  const artwork = ARTWORKS[geometry.kind](geometry);
  const modules = range(count).map((index) => createModule(geometry, artwork, index));
  const viewBox = `0 0 ${count * artwork.width} ${artwork.height}`;

  return {
    node: svg("svg", { class: `picture ${geometry.kind}`, viewBox, role: "img" },
      ...modules.map((module) => module.node)),
    isWide: count * artwork.width >= 4 * artwork.height,
    /** @param {ModulePicture[]} pictures */
    draw: (pictures) => modules.forEach((module, index) => module.draw(pictures[index])),
  };
}
