/* exported el, svg, byId, setText, range, KeyedList */
"use strict";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {(Node | string)[]} children
 * @returns {NoInfer<HTMLElementTagNameMap[Tag]>}
 */
function el(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Node[]} children
 */
function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves unchanged text alone, so that a selection survives and a screen reader stays quiet.
 * @param {Element} node
 * @param {string} text
 */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {number} length */
function range(length) {
  return [...Array(length).keys()];
}

/**
 * Keeps a widget for each value. A widget stays while its key does, and so does the focus in it.
 * @template T
 * @template {Widget<T>} [V=Widget<T>]
 */
class KeyedList {
  /**
   * @param {HTMLElement} node
   * @param {(value: T) => string} keyOf
   * @param {(value: T) => V} create
   */
  constructor(node, keyOf, create) {
    this.node = node;
    this.keyOf = keyOf;
    this.create = create;
    /** @type {Map<string, V>} */
    this.widgets = new Map();
  }

  /** @param {T} value */
  find(value) {
    return this.widgets.get(this.keyOf(value));
  }

  /** @param {T[]} values */
  update(values) {
    const old = this.widgets;
    this.widgets = new Map(values.map((value) => {
      const widget = old.get(this.keyOf(value)) ?? this.create(value);
      widget.update(value);
      return [this.keyOf(value), widget];
    }));
    for (const [key, widget] of old) if (!this.widgets.has(key)) widget.node.remove();
    [...this.widgets.values()].forEach(({ node }, index) => {
      const occupant = this.node.children[index] ?? null;
      if (occupant !== node) this.node.insertBefore(node, occupant);
    });
  }
}
