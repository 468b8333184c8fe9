/* exported createCard */
"use strict";

// The daemon draws these itself. After another command it cannot know what the module shows.
const DRAWN_TAKEOVERS = ["identify", "test_pattern"];

/**
 * Why the picture cannot be trusted, if it cannot.
 * @param {State} state
 */
function doubtAbout({ online, reason, takeover }) {
  if (!online) return ["Offline", reason ?? ""];
  if (takeover && !DRAWN_TAKEOVERS.includes(takeover)) {
    return ["Taken over", `by the command ${takeover}`];
  }
  return [];
}

/** @param {State} state */
function activityOf({ takeover, light, notifying, page }) {
  if (takeover) return takeover.replaceAll("_", " ");
  if (light.state === "OFF") return "off";
  return notifying ? "notification" : page ?? "blank";
}

/**
 * @param {State} first
 * @param {Model} model
 * @param {(() => void) | null} choose null for a card that is only looked at
 */
function createCard(first, model, choose) {
  const picture = createPicture(first.geometry, first.modules);
  const [headline, detail] = [el("strong"), el("span")];
  const activity = el("span", { className: "activity" });
  const radio = el("input", {
    type: "radio", name: "display", className: "unseen", onchange: choose,
  });
  const node = el("label", { className: "card" },
    el("span", { className: "glass" },
      picture.node, el("span", { className: "doubt" }, headline, detail)));

  if (choose) {
    node.prepend(radio);
    node.append(el("span", { className: "caption" },
      el("strong", {}, first.name), el("span", {}, model.title), activity));
  }
  Object.assign(node.dataset, { name: first.name, model: model.name });
  node.classList.toggle("wide", picture.isWide);

  /** @param {State} state */
  function update(state) {
    const [title = "", reason = ""] = doubtAbout(state);

    setText(headline, title);
    setText(detail, reason);
    setText(activity, activityOf(state));
    picture.node.ariaLabel = `${state.name}: ${title || state.text}`;
    activity.title = state.warnings.join("\n");
    node.classList.toggle("doubtful", Boolean(title));
    node.classList.toggle("offline", !state.online);
    node.classList.toggle("warned", state.warnings.length > 0);
  }

  return { node, radio, update, draw: picture.draw };
}
