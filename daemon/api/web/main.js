"use strict";

const RETRY_MS = 1000;
const FILTER_FROM = 10;

const wanted = new URLSearchParams(location.search).get("display");
const wantedNames = wanted ? wanted.split(",") : [];
// Any site may frame this view, so it has nothing to click.
const viewOnly = wanted !== null || window !== top;
const narrow = matchMedia("(max-width: 56rem)");
const filter = /** @type {HTMLInputElement} */ (byId("filter"));
const controlsSlot = byId("controls");

/** @type {Map<string, State>} */
let states = new Map();
/** @type {Model[]} */
let models = [];
/** @type {Broker | null} */
let currentBroker = null;
let selected = "";

/** @param {State} state */
const shapeOf = (state) =>
  JSON.stringify([state.name, state.model, state.modules, state.geometry]);
/** @param {State} state */
const controlsKeyOf = (state) =>
  shapeOf(state) + JSON.stringify(currentBroker, ["host", "port", "tls", "prefix"]);
/** @param {State} state */
const modelOf = (state) => /** @type {Model} */ (models.find(({ name }) => name === state.model));

const cards = new KeyedList(byId("displays"), shapeOf,
  (state) => createCard(state, modelOf(state), viewOnly ? null : () => select(state.name)));
// Holds those of one display, which keep what was typed into them across a restart or a reload.
const controls = new KeyedList(controlsSlot, controlsKeyOf,
  (state) => createControls({ ...state, model: modelOf(state), broker: currentBroker },
    () => select("")));
const showStatus = viewOnly ? null : watchStatus();

/** @param {string} name */
function cardOf(name) {
  const state = states.get(name);
  return state && cards.find(state);
}

/**
 * On a phone the controls open under their display. Elsewhere they stand beside all of them.
 * @param {string} name
 */
function select(name) {
  const state = states.get(name) ?? (narrow.matches ? undefined : [...states.values()][0]);
  const card = state && cards.find(state);
  const anchor = card && narrow.matches ? card.node : cards.node;

  selected = state?.name ?? "";
  controls.update(state ? [state] : []);
  controlsSlot.hidden = !state;
  if (anchor.nextElementSibling !== controlsSlot) anchor.after(controlsSlot);
  for (const other of cards.widgets.values()) other.radio.checked = other === card;
}

function applyFilter() {
  const part = filter.hidden ? "" : filter.value.trim().toLowerCase();
  let found = false;

  for (const { name, model, bus } of states.values()) {
    const card = cardOf(name);
    const matches = `${name} ${model} ${bus}`.toLowerCase().includes(part);

    if (card) card.node.hidden = !matches;
    found ||= matches;
  }
  setText(byId("no-match"), found || !part ? "" : `No display, model or bus matches “${part}”.`);
}

function showSummary() {
  const online = [...states.values()].filter((state) => state.online).length;

  setText(byId("summary"), `${online} of ${states.size} online`);
  byId("summary").classList.toggle("offline", online < states.size);
}

/** @param {string[]} names every display, after connecting or a reload */
async function showDisplays(names) {
  if (showStatus) {
    /** @type {Status} */
    const status = await getJson("v1/status");
    currentBroker = status.broker;
    showStatus(status);
  }
  const shown = (wanted ? wantedNames : names).filter((name) => names.includes(name));
  const missing = wantedNames.find((name) => !names.includes(name));

  states = new Map(shown.map((name) => [name, /** @type {State} */ (states.get(name))]));
  cards.update([...states.values()]);
  filter.hidden = states.size < FILTER_FROM;
  byId("main").hidden = false;
  document.body.classList.add("live");
  document.body.classList.toggle("roomy", filter.hidden && !viewOnly);
  setText(byId("trouble"), missing !== undefined ? `there is no display "${missing}"`
    : names.length ? "" : "the configuration has no displays");
  if (!viewOnly) select(selected);
  applyFilter();
  showSummary();
}

/** @param {State} state */
function showState(state) {
  const wasOnline = states.get(state.name)?.online;

  states.set(state.name, state);
  cards.find(state)?.update(state);
  controls.find(state)?.update(state);
  if (wasOnline === !state.online) showSummary();
}

/** @returns {Promise<RequestError>} why it ended */
async function followDaemon() {
  const only = wantedNames.length === 1 ? `?display=${encodeURIComponent(wantedNames[0])}` : "";

  models = await getJson("v1/models");
  for await (const { name, data } of readEvents(`v1/events${only}`)) {
    if (name === "state") showState(data);
    else if (name === "picture") cardOf(data.display)?.draw(data.modules);
    else if (name === "displays") await showDisplays(data.displays);
  }
  return new RequestError(0, "the connection to glyphd was lost");
}

async function stayConnected() {
  for (;;) {
    while (document.hidden) {
      await new Promise((wake) => addEventListener("visibilitychange", wake, { once: true }));
    }
    const error = await followDaemon().catch((reason) => reason);

    if (!(error instanceof RequestError)) reportError(error);
    document.body.classList.remove("live");
    if (error.status === 401) {
      byId("main").hidden = true;
      setText(byId("trouble"), "");
      await askForToken();
    } else if (!document.hidden) {
      setText(byId("trouble"), `${error.message}; trying again`);
      await new Promise((wake) => setTimeout(wake, error.status ? RETRY_REFUSED_MS : RETRY_MS));
    }
  }
}

document.documentElement.classList.toggle("alone", viewOnly);
if (wanted) document.title = `${wanted} · glyphd`;
filter.oninput = () => {
  // On a phone, open controls would stand above the results.
  if (narrow.matches) select("");
  applyFilter();
};
narrow.onchange = () => viewOnly || select(selected);
stayConnected();
