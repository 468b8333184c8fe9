# A clock that dims at night. It needs no broker, and shows dashes while the daemon is stopped.
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  bedroom:
    model: sc4dlitea
    bus: chain
    night: {from: "22:00", to: "06:30", brightness: 50}
    on_stop: mark
    pages:
      time: {clock: "%H:%M"}
