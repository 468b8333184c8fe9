# Two temperatures in turn, each announced by its label.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  hall:
    model: sc4dlitea
    bus: chain
    pages:
      inside: {label: In, topic: zigbee2mqtt/hall, path: temperature, decimals: 1, unit: "°"}
      outside:
        label: Out
        topic: rtl_433/events
        where: {id: 146}
        path: temperature_C
        decimals: 1
        unit: "°"
