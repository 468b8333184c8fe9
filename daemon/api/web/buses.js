/* exported watchStatus */
"use strict";

const POLL_MS = 1000;
// While only the header needs the status.
const POLLS_SKIPPED = 2;

/**
 * @param {Bus} first
 * @returns {Widget<Bus>}
 */
function createBusRow({ name }) {
  const port = el("span", { className: "port" });
  const latest = el("code", { className: "latest" });
  const fill = el("span");
  const load = el("span", { className: "load" });
  const count = el("p", { className: "help" });
  const frames = el("pre");
  const node = el("details", {},
    el("summary", {}, el("strong", { className: "health" }, name), port, latest,
      el("span", { className: "gauge" }, fill), load),
    count, frames);

  return {
    node,
    update(bus) {
      const speed = bus.baud ? `${bus.baud} baud` : "";

      setText(port, [bus.reason, bus.device || bus.type, speed].filter(Boolean).join(" · "));
      setText(latest, bus.last_frames.at(-1) ?? "");
      setText(load, `${bus.load_percent}% load`);
      setText(count, `Frames sent: ${bus.frames}. The newest is last.`);
      setText(frames, bus.last_frames.join("\n"));
      fill.style.width = `${bus.load_percent}%`;
      node.classList.toggle("offline", !bus.online);
    },
  };
}

/** @param {Broker | null} broker */
function describeBroker(broker) {
  if (!broker) return "no MQTT broker";
  const health = !broker.reason ? "connected"
    : `${broker.connected ? "not listening" : "not connected"}: ${broker.reason}`;

  return `MQTT ${broker.host}:${broker.port} ${health}`;
}

/**
 * Shows the buses and the broker.
 * @returns {(status: Status) => void} takes a status that was fetched for another reason
 */
function watchStatus() {
  const rows = new KeyedList(byId("buses"), (/** @type {Bus} */ bus) => bus.name, createBusRow);
  let inView = false;
  let polls = 0;

  /** @param {Status} status */
  function show({ buses, version, broker }) {
    rows.update(buses);
    setText(byId("broker"), broker?.reason ? describeBroker(broker) : "");
    setText(byId("about"), `glyphd ${version} · ${describeBroker(broker)}`);
  }

  async function poll() {
    const isDue = inView || polls++ % (POLLS_SKIPPED + 1) === 0;

    // The event stream reports a daemon that has gone.
    if (isDue && document.body.classList.contains("live")) {
      await getJson("v1/status").then(show, () => {});
    }
    setTimeout(poll, POLL_MS);
  }

  new IntersectionObserver((changes) => {
    inView = changes[changes.length - 1].isIntersecting;
  }).observe(byId("wiring"));
  poll();
  return show;
}
