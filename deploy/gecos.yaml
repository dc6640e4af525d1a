# A GE-635 under GECOS-III. This file is built in as "gecos".
# The processor and the IOC come with the machine.
machine: gecos

# The machine's own calendar at deadstart.
date: 1968-10-01
time: "08:00:00"

options:
  ioc-model: C
  crossbars: 2-3
  drum-selection: latency

# Channels are octal. The last tape handler collects the accounting records.
devices:
  - { name: drum0, type: mds200, channel: 0 }
  - { name: disk0, type: dsu200, channel: 1 }
  - { name: tape0, type: ge-tape, channel: 2, address: 0 }
  - { name: tape1, type: ge-tape, channel: 2, address: 1 }
  - { name: tape2, type: ge-tape, channel: 2, address: 2 }
  - { name: tape3, type: ge-tape, channel: 2, address: 3 }
  - { name: tape4, type: ge-tape, channel: 2, address: 4 }
  - { name: reader0, type: ge-reader, channel: 10 }
  - { name: punch0, type: ge-punch, channel: 11 }
  - { name: printer0, type: ge-printer, channel: 12 }
  - { name: papertape0, type: ge-paper-tape, channel: 13 }
  - { name: console, type: ge-typewriter, channel: 14 }
  - { name: datanet0, type: datanet30, channel: 15 }
