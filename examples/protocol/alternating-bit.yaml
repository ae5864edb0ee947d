# The same with a bit on each message. A world's name ends in the sender's bit and the one that the
# receiver expects.
kripke: 1
initial: idle00
worlds:
  idle00: {actions: {accept: [ready00]}}
  ready00: {actions: {send: [data00]}}
  data00: {actions: {lose: [lost00], receive: [got00]}}
  lost00: {actions: {timeout: [ready00]}}
  got00: {actions: {deliver: [ack01]}}
  ack01: {actions: {lose: [lost01], confirm: [idle11]}}
  lost01: {actions: {timeout: [ready01]}}
  idle11: {actions: {accept: [ready11]}}
  ready01: {actions: {send: [data01]}}
  ready11: {actions: {send: [data11]}}
  data01: {actions: {lose: [lost01], receive: [ack01]}}
  data11: {actions: {lose: [lost11], receive: [got11]}}
  lost11: {actions: {timeout: [ready11]}}
  got11: {actions: {deliver: [ack10]}}
  ack10: {actions: {lose: [lost10], confirm: [idle00]}}
  lost10: {actions: {timeout: [ready10]}}
  ready10: {actions: {send: [data10]}}
  data10: {actions: {lose: [lost10], receive: [ack10]}}
