# The configuration of glyphd. "man glyphd.yaml" describes every key, and first-sensor.md in
# /usr/share/doc/glyphd leads from here to a sensor on a module.
# After a change:  sudo systemctl reload glyphd
#
# As installed, it shows a clock on a virtual display at http://127.0.0.1:8480/. Try:
# curl -d 21.5 http://127.0.0.1:8480/v1/displays/example/notify

# Without this section there is no MQTT. With it, Home Assistant finds the displays by itself.
#mqtt:
#  host: localhost
#  username: glyphd
#  # A file beside this one, which only root need read. A new one needs a restart, not a reload.
#  password_file: mqtt-password
#  # The topics that you can pick a sensor from on the web page; true for all. Whoever may use
#  # the page or the REST API can then read them, with the daemon's login.
#  browse: [zigbee2mqtt/#, tele/#]

http:
  # Other machines need 0.0.0.0:8480, and then a token: a password in a file beside this one.
  listen: 127.0.0.1:8480
  #token_file: http-token

# A bus is the wire to a module. "glyphd ports" lists the devices that this machine has.
buses:
  trial: {type: virtual}
  #pins: {type: gpio, chip: /dev/gpiochip0, clock: GPIO23, data: GPIO24}
  #spi: {type: spi, device: /dev/spidev0.0}
  #i2c: {type: i2c, device: /dev/i2c-1}
  #chain: {type: serial, device: /dev/ttyUSB0}
  #shed: {type: tcp, host: shed.local, port: 4001}
  #panel: {type: gpio, chip: /dev/gpiochip0, enable: GPIO17, clock: GPIO27, data: GPIO22}

# A display's name is part of its URL and of its topics. Its pages are shown one after the other.
displays:
  example:
    model: sc4dlitea
    bus: trial
    pages:
      time: {clock: "%H:%M"}

  #hall:
  #  model: tm1637
  #  bus: pins
  #  board: clock
  #  night: {from: "22:00", to: "06:30", brightness: 25}
  #  pages:
  #    time: {clock: "%H:%M"}
  #    warmth: {topic: zigbee2mqtt/hall, path: temperature, unit: "°"}
  #strip: {model: max7219, bus: spi, board: fc16, chips: 4}
  #word: {model: ht16k33, bus: i2c, board: alphanumeric}
  #meter: {model: sc4dlitea, bus: chain}
  #sign: {model: scdm168, bus: shed}
  #line: {model: quartron, bus: panel}
