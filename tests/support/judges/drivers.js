// Runs a driver on a mock bus. Reads {driver, pictures, options} as JSON, and prints what was sent
// for each picture.
"use strict";
const { EventEmitter, once } = require("node:events");
const fs = require("node:fs");

/** @typedef {{text?: string, bitmap?: string[], level: number, on: boolean}} Picture */
/** @typedef {(picture: Picture) => void} Show */

/** @type {unknown[]} */
const sent = [];
const ignore = () => {};
const MODES = { INPUT: 0, OUTPUT: 1 };

/** @returns {Promise<Show>} */
async function tm1637() {
  const board = {
    MODES, pinMode: ignore, digitalRead: ignore,
    digitalWrite: (/** @type {string} */ line, /** @type {number} */ level) => sent.push([line, level]),
  };
  const display = require("tm1637")({ clk: "clock", dio: "data", board });
  return (picture) => display.show(picture.text);
}

/** An Arduino, as far as these drivers use it: I2C, and a MAX7219 on three pins. */
class Pins extends EventEmitter {
  static ROLES = { data: 2, clock: 3, cs: 4 };
  name = "mock";
  isReady = true;
  MODES = MODES;
  HIGH = 1;
  LOW = 0;
  pins = Array.from({ length: 5 }, () => ({ supportedModes: [MODES.OUTPUT] }));
  analogPins = [];
  pinMode = ignore;
  i2cConfig = ignore;
  #levels = [0, 0, 0, 0, 1];
  #bits = "";

  /** @param {number} address @param {number[]} bytes */
  i2cWrite(address, bytes) {
    sent.push([bytes, address]);
  }

  /** @param {number} pin @param {number} level */
  digitalWrite(pin, level) {
    const rises = level && !this.#levels[pin];
    this.#levels[pin] = level ? 1 : 0;
    if (rises && pin === Pins.ROLES.clock) this.#bits += this.#levels[Pins.ROLES.data];
    if (rises && pin === Pins.ROLES.cs) {
      sent.push([this.#bits.match(/.{8}/g)?.map((byte) => parseInt(byte, 2)), null]);
      this.#bits = "";
    }
  }
}

/** @param {{controller?: string, isMatrix?: boolean}} options @returns {Promise<Show>} */
async function johnnyFive(options) {
  const five = require("johnny-five");
  const board = new five.Board({ io: new Pins(), repl: false, debug: false, sigint: false });
  await once(board, "ready");
  const leds = new five.LedControl({ ...options, ...(options.controller ? {} : { pins: Pins.ROLES }) });
  // It counts a chain from the input, which is at the right.
  const device = (/** @type {number} */ place) => (options.controller ? place : leds.devices - 1 - place);

  return ({ text, bitmap, level, on }) => {
    leds.on();
    if (bitmap) {
      for (let x = 0; x < bitmap[0].length; x++) {
        const place = Math.floor(x / leds.columns);
        bitmap.forEach((row, y) => leds.led(device(place), y, x % leds.columns, row[x] === "#"));
      }
    } else {
      leds.print(text);
    }
    // Half a level more, as it rounds down.
    leds.brightness(Math.min(((level + 0.5) * 100) / 15, 100));
    if (!on) leds.off();
  };
}

async function main() {
  const { driver, pictures, options } = JSON.parse(fs.readFileSync(0, "utf8"));
  const show = await (driver === "tm1637" ? tm1637() : johnnyFive(options));
  const results = [];
  for (const picture of pictures) {
    show(picture);
    results.push(sent.splice(0));
  }
  process.stdout.write(JSON.stringify(results), () => process.exit());
}

main();
