# The configuration of glyphd. "man glyphd.yaml" describes every key.
# After a change:  sudo systemctl reload glyphd
#
# As installed, it shows a clock on a virtual display at http://127.0.0.1:8480/. Try:
# curl -d 21.5 http://127.0.0.1:8480/v1/displays/example/notify

# Without this section there is no MQTT. With it, Home Assistant finds the displays by itself.
#mqtt:
#  host: localhost
#  username: glyphd
#  # A file beside this one, which only root need read. A new password needs a restart.
#  password_file: mqtt-password
#  # The topics that you can pick a sensor from on the web page; true for all. Whoever may use
#  # the page or the REST API can then read them, with the daemon's login.
#  browse: [zigbee2mqtt/#, tele/#]

http:
  # Other machines need an address such as 0.0.0.0:8480, and then a token.
  listen: 127.0.0.1:8480
  #token_file: http-token

# A bus is a wire. "glyphd ports" lists the serial ports with their stable paths.
buses:
  trial: {type: virtual}
  #chain: {type: serial, device: /dev/serial/by-id/usb-FTDI_FT232R-if00-port0, baud: 9600}
  #shed: {type: tcp, host: shed.local, port: 4001, baud: 9600}
  #board: {type: i2c, device: /dev/i2c-1}
  #strip: {type: spi, device: /dev/spidev0.0}
  #pins: {type: gpio, chip: /dev/gpiochip0, clock: GPIO23, data: GPIO24}
  #panel: {type: gpio, chip: /dev/gpiochip0, enable: GPIO17, clock: GPIO27, data: GPIO22}

# A display's name is part of its URL and of its topics.
displays:
  example:
    model: sc4dlitea
    bus: trial
    pages:
      time: {clock: "%H:%M"}

  #hall:
  #  model: sc4dlitea
  #  bus: chain
  #  uid: 255
  #  night: {from: "22:00", to: "06:30", brightness: 50}
  #  pages:
  #    warmth: {topic: zigbee2mqtt/hall, path: temperature, decimals: 1, unit: "°"}
  #sign: {model: scdm168, bus: shed}
  #desk: {model: mr400, bus: board}
  #line: {model: quartron, bus: panel}
