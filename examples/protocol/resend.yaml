# The sender repeats a message until it is acknowledged. Messages and acknowledgements can get lost.
kripke: 1
initial: idle
worlds:
  idle: {actions: {accept: [ready]}}
  ready: {actions: {send: [data]}}
  data: {actions: {lose: [lost], receive: [got]}}
  lost: {actions: {timeout: [ready]}}
  got: {actions: {deliver: [ack]}}
  ack: {actions: {lose: [lost], confirm: [idle]}}
