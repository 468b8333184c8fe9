/* exported createField, uniqueId */
"use strict";

/** @typedef {(parameter: Parameter) => Pick<Field, "control" | "read">} ControlMaker */

let lastId = 0;

function uniqueId() {
  return `id${++lastId}`;
}

/**
 * What is no number goes as it was typed, and the daemon says what is wrong with it.
 * @param {string} text
 */
function numberIfPossible(text) {
  return /^\s*-?\d+\s*$/.test(text) ? Number(text) : text;
}

/**
 * @param {(text: string) => unknown} parse
 * @returns {ControlMaker}
 */
function typed(parse) {
  return ({ name, type, required, example = "", min, max }) => {
    const bounds = type === "text" || max === undefined ? "" : `${min} to ${max}`;
    const control = el("input", {
      name,
      placeholder: example || (type === "list" ? `${bounds}, with commas between` : bounds),
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: false,
    });

    return {
      control,
      read(orExample) {
        const text = control.value || (orExample && required ? example : "");
        return text || required ? parse(text) : undefined;
      },
    };
  };
}

/**
 * @param {Parameter} parameter
 * @param {[string, unknown][]} choices each with its label
 */
function chosen({ name, required }, choices) {
  if (!required) choices.unshift(["", undefined]);
  const control = el("select", { name }, ...choices.map(([label]) => new Option(label)));
  return { control, read: () => choices[control.selectedIndex][1] };
}

/** @type {Record<string, ControlMaker>} */
const CONTROLS = {
  text: typed(String),
  integer: typed(numberIfPossible),
  list: typed((text) => text.split(/[\s,]+/).filter(Boolean).map(numberIfPossible)),
  boolean: (parameter) => chosen(parameter, [["yes", true], ["no", false]]),
  choice: (parameter) => chosen(parameter, (parameter.choices ?? []).map((word) => [word, word])),
  bitmap: ({ max_length: height = 0, width = height }) => createBitmapEditor(width, height),
};

/**
 * @param {Parameter} parameter as /v1/models describes an argument
 * @returns {Field}
 */
function createField(parameter) {
  const { name, type, help = "" } = parameter;
  const { control, read } = (CONTROLS[type] ?? CONTROLS.text)(parameter);

  control.id = uniqueId();
  control.ariaLabel = name;
  const node = el("div", { className: "field" },
    el("label", { htmlFor: control.id }, el("strong", {}, name), el("span", {}, help)), control);
  return { name, node, control, read };
}
