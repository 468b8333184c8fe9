buses: {b: &v {type: virtual, baud: 38400}, c: *v}
displays:
  d:
    model: SC4DliteA
    bus: b
    uid: [2, "3"]
    reverse: true
    refresh: 100ms
    on_stop: mark
    night: {from: "11:00", to: "06:30", brightness: 50, state: off}
    pages: {room: {topic: t, path: [a, 0], where: {a: b}, map: {ON: x}}, s: {segments: [1]}}
  e: {model: scdm168, bus: c, speed: 0, row_order: [7, 6, 5, 4, 3, 2, 1, 0], pages: {b: {bitmap: ["#"]}}}
  f: {model: quartron, bus: c, glyphs: {"-": 14, " ": 10}, pages: {n: {number: -1}}}
