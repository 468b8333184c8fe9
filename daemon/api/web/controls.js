/* exported createControls */
"use strict";

// Kept from one display to the next.
let chosenTab = "";

/** @param {Record<string, HTMLElement>} sheets by title */
function createTabs(sheets) {
  const titles = Object.keys(sheets);
  const first = titles.includes(chosenTab) ? chosenTab : titles[0];
  const slot = el("div", { className: "tab" }, sheets[first]);
  const tabs = titles.map((title) => el("label", {}, el("input", {
    type: "radio", name: "tab", className: "unseen", checked: title === first,
    onchange() {
      chosenTab = title;
      slot.replaceChildren(sheets[title]);
    },
  }), el("span", {}, title)));

  return el("section", {},
    el("div", { className: "tabs", role: "radiogroup", ariaLabel: "What to send" }, ...tabs), slot);
}

/**
 * The controls of one display.
 * @param {Target} target
 * @param {() => void} close
 * @returns {Widget<State>}
 */
function createControls(target, close) {
  const { name, model, modules } = target;
  const facts = el("span");
  const alone = el("a", { href: `?display=${name}` }, "View alone");
  const closer = el("button", { className: "quiet close", onclick: close }, "Close");
  const [light, pages] = [createLightForm(target), createPageList(target)];
  const node = el("div", {},
    el("div", { className: "title" }, el("h2", {}, name), facts, alone, closer),
    createTabs(createForms(target)), el("section", {}, light.node), pages.node);

  node.dataset.model = model.name;
  return {
    node,
    update(state) {
      setText(facts, `${modules > 1 ? `${modules} × ` : ""}${model.title} on ${state.bus}`);
      light.update(state);
      pages.update(state);
    },
  };
}
