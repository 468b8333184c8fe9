// Runs aedes, a broker without MQTT 5, on loopback. Its one argument is the settings, as JSON.
"use strict";
const fs = require("node:fs");
const net = require("node:net");
const tls = require("node:tls");
const Aedes = require("aedes");

/** @type {{port: number, tls?: [string, string], refuses?: string[], hangs_up_on?: string[]}} */
const settings = JSON.parse(process.argv[2]);
const broker = new Aedes({
  authorizeSubscribe(_client, subscription, answer) {
    if (settings.hangs_up_on?.includes(subscription.topic)) answer(new Error("forbidden"));
    else answer(null, settings.refuses?.includes(subscription.topic) ? null : subscription);
  },
});
const [cert, key] = (settings.tls ?? []).map((path) => fs.readFileSync(path));
const server = cert
  ? tls.createServer({ cert, key }, broker.handle)
  : net.createServer(broker.handle);

server.listen(settings.port, "127.0.0.1");
