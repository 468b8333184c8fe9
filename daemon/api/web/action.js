/* exported createAction */
"use strict";

/**
 * The daemon's refusals name the key that they are about, outside any quotation.
 * @param {string} message
 * @param {Field[]} fields
 */
function blame(message, fields) {
  const words = message.replace(/"[^"]*"/g, "").split(/\W+/);
  return words.flatMap((word) => fields.filter((field) => field.name === word))[0];
}

/**
 * A form that sends one request, shows what came of it, and offers it as lines for a shell.
 * @param {object} options
 * @param {Broker | null} options.broker
 * @param {Parameter[]} [options.parameters]
 * @param {HTMLElement[]} options.bar what stands below the fields, such as the submit button
 * @param {(values: Record<string, any>) => ApiRequest} options.request
 * @param {boolean} [options.showLines]
 * @param {(accepted: boolean) => void} [options.settled]
 */
function createAction({ broker, parameters = [], bar, request, showLines = false, settled }) {
  const fields = parameters.map(createField);
  const note = el("p", { id: uniqueId(), className: "note", role: "status" });
  const lines = createShellLines(broker);
  const toggle = el("button", {
    type: "button", className: "quiet prompt", title: "Shell lines", ariaLabel: "Shell lines",
  }, ">_");
  const form = el("form", {},
    ...fields.map((field) => field.node),
    el("div", { className: "bar" }, ...bar, toggle), note, lines.node);

  /** @param {boolean} orExample */
  const currentRequest = (orExample) =>
    request(Object.fromEntries(fields.map((field) => [field.name, field.read(orExample)])));
  const refresh = () => lines.update(currentRequest(true));

  /** @param {boolean} open */
  function revealLines(open) {
    lines.node.hidden = !open;
    toggle.ariaExpanded = String(open);
  }

  /**
   * @param {"error" | "warning"} kind
   * @param {string} text
   * @param {Field} [field]
   */
  function report(kind, text, field) {
    for (const { control } of fields) {
      control.ariaInvalid = null;
      control.removeAttribute("aria-describedby");
    }
    if (field) {
      field.node.append(note);
      field.control.setAttribute("aria-describedby", note.id);
      field.control.ariaInvalid = String(kind === "error");
    } else {
      lines.node.before(note);
    }
    note.className = `note ${kind}`;
    setText(note, text);
  }

  form.onsubmit = async (event) => {
    event.preventDefault();
    const sent = currentRequest(false);
    try {
      const { warnings } = await send(sent);
      const own = warnings.filter((warning) => sent.subject && warning.startsWith(sent.subject));
      report("warning", own.map((line) => line.slice(sent.subject?.length)).join("\n"), fields[0]);
      settled?.(true);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const { message, status } = error;
      const isAboutInput = [400, 409, 413, 422].includes(status);

      report("error", message, isAboutInput ? blame(message, fields) ?? fields[0] : undefined);
      settled?.(false);
    }
  };
  form.oninput = refresh;
  toggle.onclick = () => revealLines(lines.node.hidden);
  revealLines(showLines);
  refresh();
  return { form, refresh };
}
