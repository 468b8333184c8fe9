/* exported createPageList */
"use strict";

/**
 * A page or a notification.
 * @typedef {object} Entry
 * @property {string} key
 * @property {string} title
 * @property {string} text
 * @property {boolean} showing
 * @property {[string, Order] | null} removal with its verb; null for a page of the file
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
function pageEntries({ name, pages, texts, configured, page, notifying }) {
  return Object.entries(pages).map(([title, content]) => ({
    key: `${configured.includes(title) ? "configured" : "page"} ${title}`,
    title,
    text: Object.hasOwn(texts, title) && texts[title] || summarize(content),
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

/**
 * @param {Entry} first
 * @param {Broker | null} broker
 * @returns {View<Entry>}
 */
function createEntry({ title, removal }, broker) {
  const text = el("span", { className: "text" });
  const label = [el("strong", {}, title), text];
  const node = el("li");

  if (removal) {
    const [verb, order] = removal;
    const button = el("button", { className: "quiet", ariaLabel: `${verb}: ${title}` }, verb);
    node.append(createAction({ broker, bar: [...label, button], order: () => order }).form);
  } else {
    node.append(el("div", { className: "bar" }, ...label, el("small", {}, "from the file")));
  }
  return {
    node,
    update(entry) {
      setText(text, entry.text);
      node.ariaCurrent = String(entry.showing);
    },
  };
}

/**
 * @param {Broker | null} broker
 * @returns {View<State>}
 */
function createPageList(broker) {
  const list = new KeyedList(el("ul"), (/** @type {Entry} */ entry) => entry.key,
    (entry) => createEntry(entry, broker));
  const warnings = el("p", { className: "note warning" });
  const heading = el("h3", { tabIndex: -1 }, "Pages");

  return {
    node: el("section", { className: "pages" }, heading, list.node, warnings),
    update(state) {
      const hadFocus = list.node.contains(document.activeElement);

      list.update([...notificationEntries(state), ...pageEntries(state)]);
      setText(warnings, state.warnings.join("\n"));
      if (hadFocus && !list.node.contains(document.activeElement)) heading.focus();
    },
  };
}
