/* exported RETRY_REFUSED_MS, daemonNow, RequestError, getJson, send, readEvents */
"use strict";

const REPLY_MS = 10_000;
// The daemon sends a heartbeat every 15 s.
const SILENCE_MS = 40_000;

// The daemon logs each refusal.
const RETRY_REFUSED_MS = 5000;

let clockDifference = 0;

/** By the daemon's clock, which may be far from this browser's. */
function daemonNow() {
  return Date.now() + clockDifference;
}

class RequestError extends Error {
  /**
   * @param {number} status 0 if there was no reply
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path relative, so that the page works under a proxy's sub-path
 * @param {RequestInit} options
 */
async function ask(path, options = {}) {
  const response = await fetch(path, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    signal: AbortSignal.timeout(REPLY_MS),
    ...options,
  }).catch(() => null);

  if (!response) throw new RequestError(0, "glyphd does not answer");
  clockDifference = Date.parse(response.headers.get("Date") ?? "") - Date.now() || 0;
  if (response.ok) return response;
  // A proxy's refusal is not JSON.
  const { error } = await response.json().catch(() => ({}));
  throw new RequestError(response.status, error ?? `the server answered ${response.status}`);
}

/** @param {string} path */
async function getJson(path) {
  return (await ask(path)).json();
}

/**
 * @param {ApiRequest} request
 * @returns {Promise<State>}
 */
async function send({ method, path, body }) {
  // A browser resolves these, which would send the request to another route.
  if (/\/\.\.?$/.test(path)) throw new RequestError(422, "dots are not a page name");
  return (await ask(`v1/displays/${path}`, { method, body })).json();
}

/**
 * Reads server-sent events until they end or the tab is hidden: a daemon has few streams to give.
 * EventSource is of no use, as it cannot send a token.
 * @param {string} path
 * @returns {AsyncGenerator<StreamEvent>}
 */
async function* readEvents(path) {
  const ending = new AbortController();
  const end = () => ending.abort();
  let watchdog = setTimeout(end, SILENCE_MS);

  document.addEventListener("visibilitychange", end, { signal: ending.signal });
  try {
    const { body } = await ask(path, { signal: ending.signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    const read = () => reader?.read().then(({ value }) => value, () => undefined);
    let rest = "";

    for (let chunk = await read(); chunk !== undefined; chunk = await read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(end, SILENCE_MS);
      const blocks = (rest + chunk).split("\n\n");
      rest = blocks.pop() ?? "";
      for (const block of blocks) {
        const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s) ?? [];
        if (name) yield /** @type {StreamEvent} */ ({ name, data: JSON.parse(data) });
      }
    }
  } finally {
    clearTimeout(watchdog);
    end();
  }
}
