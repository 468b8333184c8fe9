# What "glyphd demo" runs. It adds the http and mqtt sections from its command line.
buses:
  chain: {type: virtual, baud: 38400}
  i2c: {type: virtual}
  spi: {type: virtual}
  pins: {type: virtual}
  panel: {type: virtual}
  board: {type: virtual}
  trial: {type: virtual}
  shed: {type: virtual}

displays:
  # The demo suggests curl for the first display, and mosquitto_pub for the second.
  hall: {model: sc4dlitea, bus: chain, uid: 1}
  word: {model: ht16k33, bus: i2c, board: alphanumeric}
  strip:
    model: max7219
    bus: spi
    board: fc16
    chips: 4
    pages:
      time: {clock: true}
      damp: {topic: glyphd-demo-sensor/room, path: humidity, unit: "%", icon: drop}
  timer:
    model: tm1637
    bus: pins
    board: clock
    pages:
      running: {stopwatch: 0}
  line:
    model: quartron
    bus: panel
    pages:
      power: {topic: glyphd-demo-sensor/meter, path: power}
  desk:
    model: mr400
    bus: board
    pages:
      time: {clock: "%H:%M"}
  bench:
    model: sled
    bus: trial
    pages:
      warmth: {topic: glyphd-demo-sensor/room, path: temperature, decimals: 1, unit: "°", label: In}
  sign:
    model: scdm168
    bus: shed
    speed: 3
    pages:
      greeting: {text: Hello from glyphd}
