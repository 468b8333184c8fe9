/* exported createForms, sendingForm, PAGE_NAME */
"use strict";

const PAGE_NAME = { name: "page", type: "text", help: "Pages take turns", example: "main" };
const MODULE = { name: "module", type: "integer", help: "Empty for all", min: 0 };

/**
 * @param {Target} target
 * @param {string} verb
 * @param {Parameter[]} parameters
 * @param {(values: Record<string, any>) => ApiRequest} request
 * @param {boolean} showLines
 */
function sendingForm({ broker }, verb, parameters, request,
  // A bitmap's lines are long, and would push the rest out of sight.
  showLines = parameters.every(({ type }) => type !== "bitmap")) {
  // Some requests, such as a write to a module's flash, change nothing that can be seen.
  const receipt = el("small", { role: "status" });
  const bar = [el("button", { className: "primary" }, verb), receipt];
  const { form } = createAction({
    broker, parameters, bar, request, showLines,
    settled: (accepted) => setText(receipt, accepted ? "Sent" : ""),
  });

  for (const type of ["input", "submit"]) form.addEventListener(type, () => setText(receipt, ""));
  return form;
}

/**
 * @param {Target} target
 * @param {string} verb
 * @param {Parameter} content
 * @param {(value: any) => string} toBody
 */
function pageForm(target, verb, content, toBody) {
  const parameters = [{ ...content, required: true }, PAGE_NAME];

  return sendingForm(target, verb, parameters, ({ page, [content.name]: value }) => ({
    method: "PUT",
    path: target.name + (page ? `/pages/${encodeURIComponent(page)}` : ""),
    topic: target.name + (page ? `/pages/${page}/set` : "/set"),
    body: toBody(value),
    subject: `page ${page ?? "main"}: `,
  }));
}

/** @param {Target} target */
function textForm(target) {
  const text = { name: "text", type: "text", help: "Words, a number or JSON", example: "21.5" };
  return pageForm(target, "Show", text, String);
}

/** @param {Target} target */
function countdownForm(target) {
  const time = { name: "countdown", type: "text", help: "90s, 1h or 00:01:30", example: "5m" };
  return pageForm(target, "Start", time, (countdown) => JSON.stringify({ countdown }));
}

/** @param {Target} target */
function bitmapForm(target) {
  const { width, height } = target.geometry;
  const dots = {
    name: "bitmap", type: "bitmap", help: "Click or drag",
    width: width * target.modules, max_length: height,
  };
  return pageForm(target, "Show", dots, (bitmap) => JSON.stringify({ bitmap }));
}

/** @param {Target} target */
function notifyForm(target) {
  const path = `${target.name}/notify`;

  return sendingForm(target, "Notify", [
    { name: "text", type: "text", help: "Shown for one turn", required: true, example: "bELL" },
    { name: "duration", type: "text", example: "5s" },
  ], (values) => ({
    method: "POST", path, topic: path, body: JSON.stringify(values),
    subject: "notification without an id: ",
  }));
}

/** @param {Target} target */
function commandForm(target) {
  const { name, modules, model: { commands } } = target;
  const path = `${name}/command`;
  const whichModule = modules > 1 ? [{ ...MODULE, max: modules - 1 }] : [];
  const names = commands.map((command) => command.name);
  const chooser = createField({ name: "command", type: "choice", required: true, choices: names });
  const help = el("p", { className: "help" });
  const slot = el("div");

  function showChosen() {
    const command = commands[names.indexOf(String(chooser.read(false)))];
    const parameters = [...command.arguments, ...whichModule];

    setText(help, command.help);
    slot.replaceChildren(sendingForm(target, "Run", parameters, (values) => ({
      method: "POST", path, topic: path, body: JSON.stringify({ command: command.name, ...values }),
    })));
  }

  chooser.control.onchange = showChosen;
  showChosen();
  return el("div", {}, chooser.node, help, slot);
}

/**
 * @param {Target} target
 * @returns {Record<string, HTMLElement>} by the title of its tab
 */
function createForms(target) {
  return {
    Text: textForm(target),
    Sensor: createSensorPicker(target),
    Notify: notifyForm(target),
    Countdown: countdownForm(target),
    ...target.geometry.kind === "matrix" && { Draw: bitmapForm(target) },
    Command: commandForm(target),
  };
}
