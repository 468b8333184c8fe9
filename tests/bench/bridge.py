"""The bridge that people write for themselves: PORT TOPIC DEVICE."""
import sys
import time

import paho.mqtt.client as mqtt
import serial

line = serial.Serial(sys.argv[3], 9600)


def on_message(client, data, message):
    line.write(b"\x01b" + message.payload[:4].rjust(4))
    time.sleep(0.010)


client = mqtt.Client()
client.on_connect = lambda client, *_: client.subscribe(sys.argv[2])
client.on_message = on_message
client.connect("127.0.0.1", int(sys.argv[1]))
client.loop_forever()
