# Twenty modules on one line: for each of six lanes a score and an eight-digit time, and a title.
# First give each module its uid and 38400 baud, with "glyphd program".
mqtt: {host: localhost}
buses:
  board: {type: serial, device: /dev/ttyUSB0, baud: 38400}
displays:
  title: {model: sc4dlitea, bus: board, uid: [19, 20]}
  score1: {model: sc4dlitea, bus: board, uid: 1}
  time1: {model: sc4dlitea, bus: board, uid: [2, 3]}
  score2: {model: sc4dlitea, bus: board, uid: 4}
  time2: {model: sc4dlitea, bus: board, uid: [5, 6]}
  score3: {model: sc4dlitea, bus: board, uid: 7}
  time3: {model: sc4dlitea, bus: board, uid: [8, 9]}
  score4: {model: sc4dlitea, bus: board, uid: 10}
  time4: {model: sc4dlitea, bus: board, uid: [11, 12]}
  score5: {model: sc4dlitea, bus: board, uid: 13}
  time5: {model: sc4dlitea, bus: board, uid: [14, 15]}
  score6: {model: sc4dlitea, bus: board, uid: 16}
  time6: {model: sc4dlitea, bus: board, uid: [17, 18]}
