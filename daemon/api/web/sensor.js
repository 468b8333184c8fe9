/* exported createSensorPicker */
"use strict";

const TOPICS_POLL_MS = 1000;
const TYPING_MS = 200;
const READINGS_SHOWN = 50;

/**
 * One value that a topic carries.
 * @typedef {object} Reading
 * @property {string} topic
 * @property {string | string[] | null} path
 * @property {string} value
 */

/** @param {Reading} reading */
const readingKey = ({ topic, path }) => JSON.stringify([topic, path]);
/** @param {Reading} reading */
const pathText = ({ path }) => [path ?? []].flat().join(".");

/**
 * Two rooms have the same path, and one room has many, so the name takes from both.
 * @param {Reading} reading
 */
function pageNameFor(reading) {
  const levels = [...reading.topic.split("/"), ...pathText(reading).split(".")].filter(Boolean);
  const name = levels.slice(-2).join("-").normalize("NFD").replace(/\p{M}/gu, "");
  return name.replace(/[^\w-]+/g, "_").slice(-32) || "sensor";
}

/**
 * Topics are other people's text, so all but plain words are quoted, and all but ASCII escaped
 * unless it is a letter, a digit or a symbol.
 * @param {unknown} value
 * @returns {string}
 */
function toYaml(value) {
  if (Array.isArray(value)) return `[${value.map(toYaml).join(", ")}]`;
  if (typeof value !== "string") return String(value);
  if (/^[a-z][\w/.-]*$/i.test(value) && !/^(null|true|false|yes|no|on|off)$/i.test(value)) {
    return value;
  }
  return JSON.stringify(value).replace(/[^ -~\p{L}\p{N}\p{S}]/gu,
    (character) => `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}`);
}

/**
 * @param {Target} target
 * @param {Reading} reading
 */
function sensorForm(target, reading) {
  const yaml = createLine("yaml");
  const { topic, path } = reading;
  const example = pageNameFor(reading);

  /** @param {Record<string, any>} values */
  function request({ page = example, ...style }) {
    const content = { topic, path: path ?? undefined, ...style };
    const keys = Object.entries(content).filter(([, value]) => value !== undefined);
    const pairs = keys.map(([key, value]) => `${key}: ${toYaml(value)}`);

    yaml.update([`${toYaml(page)}: {${pairs.join(", ")}}`]);
    return {
      method: "PUT", path: `${target.name}/pages/${encodeURIComponent(page)}`, topic: "",
      body: JSON.stringify(content),
    };
  }

  // Only the REST API takes such a page, so there is no line for MQTT.
  const form = sendingForm({ ...target, broker: null }, "Add", [
    { name: "decimals", type: "integer", min: 0, max: 20 },
    { name: "unit", type: "text" },
    { name: "label", type: "text" },
    { ...PAGE_NAME, example },
  ], request, false);

  form.classList.add("styling");
  return el("div", {}, form,
    el("p", { className: "help" }, "Or put this line under the display's pages, in the file:"),
    el("div", { className: "shell" }, yaml.node));
}

/**
 * @param {Reading} first
 * @param {() => void} choose
 * @returns {Widget<Reading>}
 */
function createReading(first, choose) {
  const value = el("strong");
  const node = el("label", {},
    el("input", { type: "radio", name: "reading", className: "unseen", onchange: choose }),
    el("span", {}, el("bdi", {}, first.topic), el("small", {}, pathText(first))), value);

  return { node, update: (reading) => setText(value, reading.value) };
}

/**
 * @param {number} count
 * @param {boolean} truncated
 * @param {boolean} searching
 */
function listNote(count, truncated, searching) {
  if (truncated || count > READINGS_SHOWN) return "There are more. Type to narrow the list.";
  if (count) return "";
  return `${searching ? "No match" : "Nothing"} yet. A sensor appears when it next publishes.`;
}

/**
 * The broker's live values, any of which becomes a page with a click.
 * @param {Target} target
 */
function createSensorPicker(target) {
  const search = el("input", {
    type: "search", name: "search", placeholder: "Search, such as hall temp",
    ariaLabel: "Search the sensors", autocomplete: "off", autocapitalize: "off", spellcheck: false,
  });
  const note = el("p", { className: "note", role: "status" });
  const slot = el("div");
  const list = new KeyedList(
    el("div", { className: "readings", role: "radiogroup", ariaLabel: "Sensors" }), readingKey,
    (reading) => createReading(reading, () => slot.replaceChildren(sensorForm(target, reading))));
  const node = el("div", { className: "sensors" },
    el("div", { className: "field" }, search), list.node, note, slot);
  let timer = 0;
  let seen = false;

  /** @param {number} delay */
  function pollIn(delay) {
    clearTimeout(timer);
    if (seen) timer = setTimeout(poll, delay);
  }

  async function poll() {
    const words = search.value.trim();

    // The daemon listens to the broker for as long as somebody asks.
    if (document.hidden) return pollIn(TOPICS_POLL_MS);
    try {
      /** @type {Topics} */
      const { topics, truncated } = await getJson(`v1/topics?search=${encodeURIComponent(words)}`);
      const readings = topics.flatMap(({ topic, values }) =>
        values.map((value) => ({ topic, ...value })));

      if (words !== search.value.trim()) return;
      list.update(readings.slice(0, READINGS_SHOWN));
      note.className = "note";
      setText(note, listNote(readings.length, truncated, Boolean(words)));
      pollIn(TOPICS_POLL_MS);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      list.update([]);
      note.className = "note error";
      setText(note, error.message);
      pollIn(RETRY_REFUSED_MS);
    }
  }

  search.oninput = () => pollIn(TYPING_MS);
  // A tab that is not chosen has no size.
  new ResizeObserver(() => {
    if (seen === node.offsetWidth > 0) return;
    seen = !seen;
    pollIn(0);
  }).observe(node);
  return node;
}
