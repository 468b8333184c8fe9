/* exported createBitmapEditor */
"use strict";

/**
 * Dots to click or drag over. The keyboard has one stop here: arrows move, and Space switches.
 * @param {number} width
 * @param {number} height
 */
function createBitmapEditor(width, height) {
  const dots = range(width * height).map((index) => el("button", {
    type: "button",
    tabIndex: index ? -1 : 0,
    ariaLabel: `Row ${Math.floor(index / width) + 1}, column ${index % width + 1}`,
    ariaPressed: "false",
  }));
  const grid = el("div", { className: "dots" }, ...dots);
  const clear = el("button", { type: "button", className: "quiet" }, "Clear");
  /** @type {Record<string, number>} */
  const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width };
  let ink = true;

  /** @param {HTMLElement} button */
  const isLit = (button) => button.ariaPressed === "true";

  /** @type {(buttons: HTMLElement[], lit: boolean) => void} */
  const paint = (buttons, lit) => {
    for (const button of buttons) button.ariaPressed = String(lit);
    grid.dispatchEvent(new Event("input", { bubbles: true }));
  };

  dots.forEach((button, index) => {
    button.onpointerdown = (event) => {
      // A finger would otherwise stay with the dot that it touched first.
      button.releasePointerCapture(event.pointerId);
      ink = !isLit(button);
      paint([button], ink);
    };
    button.onpointerenter = (event) => event.buttons && paint([button], ink);
    // Only a click that no pointer made has no count.
    button.onclick = (event) => event.detail || paint([button], !isLit(button));
    button.onfocus = () => dots.forEach((other) => other.tabIndex = other === button ? 0 : -1);
    button.onkeydown = (event) => {
      if (!(event.key in moves)) return;
      event.preventDefault();
      dots[index + moves[event.key]]?.focus();
    };
  });
  clear.onclick = () => paint(dots, false);
  grid.style.setProperty("--columns", String(width));

  return {
    control: el("div", { className: "bitmap", role: "group" }, grid, clear),
    read: () => range(height).map((y) =>
      dots.slice(y * width, (y + 1) * width).map((button) => isLit(button) ? "#" : ".").join("")),
  };
}
