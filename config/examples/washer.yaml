# A clock, which gives way to the time that a washer has left while it runs.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  laundry:
    model: sc4dlitea
    bus: chain
    pages:
      time: {clock: true}
      washer:
        topic: washer/state
        path: minutes_left
        as: countdown
        scale: 60
        priority: 10
        show_if: {path: status, is: [washing, rinsing, spinning]}
