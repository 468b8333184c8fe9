# An inverter's watts. When it goes offline at dusk, its last reading does not stay up all night.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  solar:
    model: sc4dlitea
    bus: chain
    pages:
      power:
        topic: inverter/power
        decimals: 0
        valid_if: {topic: inverter/reachable, is: [1, online]}
