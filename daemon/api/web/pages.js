/* exported createPageList */
"use strict";

const SOURCES_POLL_MS = 2000;

/**
 * A page or a notification.
 * @typedef {object} Entry
 * @property {string} key
 * @property {string} title
 * @property {string} text
 * @property {Source} [source]
 * @property {boolean} showing
 * @property {[string, ApiRequest] | null} removal with its verb; null for a page of the file
 */

/** @param {Content} content */
function summarize(content) {
  return Object.entries(content)
    .filter(([key]) => key !== "id")
    .map(([key, value]) => key === "text" ? value : key === "bitmap" ? key : `${key} ${value}`)
    .join(", ");
}

/**
 * @param {State} state
 * @returns {Entry[]}
 */
function pageEntries({ name, pages, texts, sources, configured, page, notifying }) {
  // A page that waits for its topic or its condition is only among the sources.
  const titles = [...new Set([...Object.keys(pages), ...Object.keys(sources)])];
  /** @param {string} title */
  const textOf = (title) => !Object.hasOwn(pages, title) ? "not showing now"
    : Object.hasOwn(texts, title) && texts[title] || summarize(pages[title]);

  return titles.map((title) => ({
    key: `${configured.includes(title) ? "configured" : "page"} ${title}`,
    title,
    text: textOf(title),
    source: Object.hasOwn(sources, title) ? sources[title] : undefined,
    showing: !notifying && title === page,
    removal: configured.includes(title) ? null : ["Remove", {
      method: "DELETE", path: `${name}/pages/${title}`, topic: `${name}/pages/${title}/set`,
    }],
  }));
}

/**
 * @param {State} state
 * @returns {Entry[]}
 */
function notificationEntries({ name, notifications, page, notifying }) {
  const all = { method: "DELETE", path: `${name}/notify`, topic: `${name}/dismiss` };
  const titles = notifications.map((content) => String(content.id ?? "notification"));

  return notifications.map((content, index) => {
    const title = titles[index];
    const one = { ...all, path: `${all.path}/${encodeURIComponent(title)}`, message: title };
    // An id of dots cannot be part of an address.
    const hasId = !/^\.{0,2}$/.test(String(content.id ?? ""));

    return {
      key: hasId ? `id ${title}` : `${index} ${title}`,
      title,
      text: summarize(content),
      showing: notifying && titles.indexOf(page ?? "") === index,
      removal: hasId ? ["Dismiss", one] : ["Dismiss all", all],
    };
  });
}

/** @param {Source} source */
function describeSource({ topic, received }) {
  const seconds = Math.max(Math.round((daemonNow() - Date.parse(received ?? "")) / 1000), 0);
  /** @type {[number, string][]} */
  const units = [[86400, "d"], [3600, "h"], [60, "min"]];
  const [length, unit] = units.find(([size]) => seconds >= size) ?? [1, "s"];

  return `${topic} · ${received ? `${Math.floor(seconds / length)} ${unit} ago` : "no value yet"}`;
}

/**
 * @param {Entry} first
 * @param {Broker | null} broker
 * @returns {Widget<Entry>}
 */
function createEntry({ title, removal }, broker) {
  const text = el("span", { className: "text" });
  const label = [el("strong", {}, title), text];
  const origin = el("p", { className: "source" });
  const problem = el("p", { className: "note warning" });
  const node = el("li");

  if (removal) {
    const [verb, request] = removal;
    const button = el("button", { className: "quiet", ariaLabel: `${verb}: ${title}` }, verb);
    node.append(createAction({ broker, bar: [...label, button], request: () => request }).form);
  } else {
    node.append(el("div", { className: "bar" }, ...label, el("small", {}, "from the file")));
  }
  node.append(origin, problem);
  return {
    node,
    update(entry) {
      setText(text, entry.text);
      setText(origin, entry.source ? describeSource(entry.source) : "");
      setText(problem, entry.source?.problem ?? "");
      node.ariaCurrent = String(entry.showing);
    },
  };
}

/**
 * @param {Target} target
 * @returns {Widget<State>}
 */
function createPageList({ name, broker }) {
  const list = new KeyedList(el("ul"), (/** @type {Entry} */ entry) => entry.key,
    (entry) => createEntry(entry, broker));
  const warnings = el("p", { className: "note warning" });
  const heading = el("h3", { tabIndex: -1 }, "Pages");
  const node = el("section", { className: "pages" }, heading, list.node, warnings);
  let timer = 0;
  let updates = 0;

  // The same value again makes no event, though it renews the age.
  async function poll() {
    const before = updates;

    if (!node.isConnected) return;
    /** @type {State | null} */
    const state = await getJson(`v1/displays/${name}`).catch(() => null);
    if (state && updates === before) update(state);
  }

  /** @param {State} state */
  function update(state) {
    const hadFocus = list.node.contains(document.activeElement);
    const sources = Object.entries(state.sources);
    const shown = sources.map(([page, { problem }]) => `page ${page}: ${problem}`);

    list.update([...notificationEntries(state), ...pageEntries(state)]);
    setText(warnings, state.warnings.filter((line) => !shown.includes(line)).join("\n"));
    if (hadFocus && !list.node.contains(document.activeElement)) heading.focus();
    updates++;
    clearTimeout(timer);
    if (sources.length) timer = setTimeout(poll, SOURCES_POLL_MS);
  }

  return { node, update };
}
