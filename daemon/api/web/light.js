/* exported createLightForm */
"use strict";

/**
 * @param {Target} target
 * @returns {Widget<State>}
 */
function createLightForm({ name, broker, model: { brightness_levels: levels } }) {
  const power = el("input", { type: "checkbox", role: "switch", ariaLabel: "Light" });
  const level = el("input", {
    type: "range", ariaLabel: "Brightness", min: "1", max: String(levels),
  });
  const reading = el("output");
  /** @type {State["light"]} */
  let light = { state: "ON", brightness: 0 };
  // Only what was touched is sent, so that switching at night does not keep the night's level.
  let dimming = false;

  const { form, refresh } = createAction({
    broker,
    bar: [el("h3", {}, "Light"), power, ...levels > 1 ? [level] : [], reading],
    request: () => ({
      method: "PUT",
      path: `${name}/light`,
      topic: `${name}/light/set`,
      body: JSON.stringify(dimming ? { brightness: Math.floor(100 * level.valueAsNumber / levels) }
        : { state: power.checked ? "ON" : "OFF" }),
    }),
    settled: (accepted) => accepted || showLight(),
  });

  function showLight() {
    power.checked = light.state === "ON";
    level.valueAsNumber = Math.ceil(light.brightness * levels / 100);
    level.ariaValueText = `${light.brightness}%`;
    setText(reading, !power.checked ? "off" : levels > 1 ? level.ariaValueText : "on");
    refresh();
  }

  power.oninput = level.oninput = (event) => { dimming = event.target === level; };
  form.onchange = () => form.requestSubmit();
  form.className = "light";
  return {
    node: form,
    update(state) {
      // A ticking clock must not pull the slider from under a finger.
      if (JSON.stringify(state.light) === JSON.stringify(light)) return;
      light = state.light;
      showLight();
    },
  };
}
