/* exported createShellLines, createLine */
"use strict";

/** @param {string} word */
function quote(word) {
  return /^[\w%+,./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {ApiRequest} request */
function curlLine({ method, path, body }) {
  return [
    "curl",
    ...body === undefined ? [`-X ${method}`] : [],
    // The line may be pasted anywhere, so it only names the token.
    ...token ? ['-H "Authorization: Bearer $GLYPHD_TOKEN"'] : [],
    quote(new URL(`v1/displays/${path}`, location.origin + location.pathname).href),
    // After -d, a leading @ would name a file.
    ...body === undefined ? [] : [`${body.startsWith("@") ? "--data-raw" : "-d"} ${quote(body)}`],
  ];
}

/**
 * @param {ApiRequest} request
 * @param {Broker} broker
 */
function mosquittoLine({ topic, body, message = body }, { host, port, tls, prefix }) {
  return [
    "mosquitto_pub", `-h ${quote(host)}`, `-p ${port}`,
    ...tls ? ["--tls-use-os-certs"] : [],
    `-t ${quote(`${prefix}/${topic}`)}`,
    message ? `-m ${quote(message)}` : "-n",
  ];
}

/**
 * On plain HTTP beyond localhost there is no clipboard API, but a selection can still be copied.
 * @param {HTMLElement} node
 */
async function copyTextOf(node) {
  try {
    await navigator.clipboard.writeText(node.textContent ?? "");
    return true;
  } catch {
    getSelection()?.selectAllChildren(node);
    return document.execCommand("copy");
  }
}

/**
 * @param {string} program
 * @returns {Widget<string[]>}
 */
function createLine(program) {
  const code = el("code");
  const button = el("button", {
    type: "button", className: "quiet", ariaLabel: `Copy the ${program} line`,
  }, "Copy");

  button.onclick = async () => setText(button, await copyTextOf(code) ? "Copied" : "Selected");
  // It stays until the user moves on, however long that takes.
  button.onblur = () => setText(button, "Copy");
  return {
    node: el("div", { className: `line ${program}` }, code, button),
    // A box for each option keeps it with its value when the line wraps.
    update(parts) {
      code.replaceChildren(...parts.flatMap((part) => [" ", el("span", {}, part)]).slice(1));
      setText(button, "Copy");
    },
  };
}

/**
 * @param {Broker | null} broker
 * @returns {Widget<ApiRequest>}
 */
function createShellLines(broker) {
  const [curl, mosquitto] = [createLine("curl"), createLine("mosquitto_pub")];

  return {
    node: el("div", { className: "shell" }, curl.node, ...broker ? [mosquitto.node] : []),
    update(request) {
      curl.update(curlLine(request));
      if (broker) mosquitto.update(mosquittoLine(request, broker));
    },
  };
}
