buses:
  v: {type: virtual}
displays:
  a: {model: tm1637, bus: v, board: six, upside_down: true, pages: {n: {number: 1.5}}}
  b: {model: max7219, bus: v, board: generic, chips: 32, reverse: true, mirror: true, refresh: 100ms}
  c: {model: ht16k33, bus: v, board: 16x8_wing, address: [0x77, 112], transpose: true, pages: {t: {text: hi}}}
