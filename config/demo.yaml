# What "glyphd demo" runs. It adds the http and mqtt sections from its command line.
buses:
  chain: {type: virtual, baud: 38400}
  panel: {type: virtual}
  board: {type: virtual}
  shed: {type: virtual}
  trial: {type: virtual}

displays:
  # The demo suggests curl for the first display, and mosquitto_pub for the second.
  hall: {model: sc4dlitea, bus: chain, uid: 1}
  line: {model: quartron, bus: panel}
  desk:
    model: mr400
    bus: board
    pages:
      time: {clock: "%H:%M"}
  sign:
    model: scdm168
    bus: shed
    speed: 3
    pages:
      greeting: {text: Hello from glyphd}
  bench:
    model: sled
    bus: trial
    pages:
      warmth: {topic: glyphd-demo-sensor/room, path: temperature, decimals: 1, unit: "°"}
