# A clock, which takes turns with a car charger's kilowatts while it draws more than 50 W.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  garage:
    model: sc4dlitea
    bus: chain
    pages:
      time: {clock: true}
      charger: {topic: evse/power, scale: 0.001, decimals: 1, show_if: {above: 50}}
