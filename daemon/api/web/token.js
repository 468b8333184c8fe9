/* exported token, askForToken */
"use strict";

// Daemons behind one proxy share an origin, and so its storage.
const TOKEN_KEY = `glyphd token ${location.pathname}`;

/** A browser may deny storage to a framed page. The token then lasts until the next load. */
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

/** A dashboard can give #token=TOKEN, which a browser sends to no server. */
function tokenInAddress() {
  const given = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("token");
  return given?.match(/^[!-~]+$/)?.[0];
}

let token = tokenInAddress() ?? storage()?.getItem(TOKEN_KEY) ?? "";

/** @returns {Promise<void>} settled once a token has been entered */
function askForToken() {
  const form = byId("login");
  const input = /** @type {HTMLInputElement} */ (byId("token"));

  setText(byId("token-note"), token && "That token was not accepted.");
  form.hidden = false;
  input.value = "";
  if (window === top) input.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      token = input.value;
      storage()?.setItem(TOKEN_KEY, token);
      byId("forget").hidden = false;
      form.hidden = true;
      resolve();
    };
  });
}

byId("forget").hidden = !storage()?.getItem(TOKEN_KEY);
byId("forget").onclick = () => {
  storage()?.removeItem(TOKEN_KEY);
  location.reload();
};
