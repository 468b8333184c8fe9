mqtt: {browse: [a/#]}
buses: {b: {type: virtual}}
displays:
  d:
    model: sc4dlitea
    bus: b
    pages:
      room: {topic: t, as: time, format: "%a", valid_if: {topic: c, where: {id: 1}, is: [1, on]}}
      leak: {text: LEAk, ttl: 1h, show_if: {topic: s, path: $.a, not: x, above: 1, below: 2.5}}
      left: {topic: u, as: countdown, scale: 60, map: {0: End}, show_if: {path: on}}
