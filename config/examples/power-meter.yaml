# Watts from a Tasmota plug, as kilowatts. A number that cannot fit is marked, not scrolled.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  meter:
    model: sc4dlitea
    bus: chain
    pages:
      power:
        topic: tele/plug/SENSOR
        path: ENERGY.Power
        scale: 0.001
        decimals: 2
        overflow: mark
        stale_after: 10m
