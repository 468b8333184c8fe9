# A clock, until a leak sensor gets wet.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  cellar:
    model: sc4dlitea
    bus: chain
    pages:
      time: {clock: true}
      leak:
        text: LEAk
        blink: true
        priority: 20
        show_if: {topic: zigbee2mqtt/sink, path: water_leak, is: true}
