# A Zigbee sensor's temperature. Dashes appear if the sensor stays silent for an hour.
mqtt: {host: localhost}
buses:
  chain: {type: serial, device: /dev/ttyUSB0}
displays:
  hall:
    model: sc4dlitea
    bus: chain
    pages:
      warmth: {topic: zigbee2mqtt/hall, path: temperature, decimals: 1, unit: "°", stale_after: 1h}
