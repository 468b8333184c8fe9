---
mqtt: {host: h, port: 1, prefix: a/b, discovery: false, username: u, password_file: p, keepalive: 9,
       client_id: c, tls: {ca_file: a, cert_file: b, key_file: c}}
http: {listen: "[::]:1", token: t, allow_anonymous: yes, hosts: [a], cors_origins: ["http://a"]}
state_file: s
buses:
  a: {type: serial, device: /nowhere/a, baud: 19200, gap: 9ms}
  b: {type: tcp, host: h, port: 2}
  c: {type: i2c, device: /nowhere/c}
  d: {type: gpio, chip: label, enable: 1, clock: two, data: 0x3, invert: [data]}
displays:
  c: {model: mr400, bus: c, address: [0x0C, 13]}
