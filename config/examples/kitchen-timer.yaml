# A clock that gives way to a countdown of higher priority.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  kitchen:
    model: sc4dlitea
    bus: chain
    pages:
      time: {clock: true}
