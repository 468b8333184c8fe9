# The door's state, which a ring of the bell interrupts.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  hall:
    model: sc4dlitea
    bus: chain
    pages:
      door: {topic: zigbee2mqtt/door, path: contact, map: {true: Shut, false: OPEn}}
