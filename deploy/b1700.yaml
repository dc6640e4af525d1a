# A Burroughs B1700 under its MCP. This file is built in as "b1700".
# The processor comes with the machine.
machine: b1700

# The machine's own calendar at clear/start.
date: 1974-08-20
time: "08:00:00"

options:
  mcp: II
  memory: 64K
  m-memory: 4K
  trace: 08FFFF

# Channels are octal. A drive is on its control's channel, and its address is its unit number.
# A control with no drives of its own is on the exchange of the one below it.
devices:
  - { name: console, type: b1700-spo, channel: 0 }
  - { name: reader0, type: b1700-reader, channel: 1 }
  - { name: printer0, type: b1700-printer, channel: 2 }
  - { name: line0, type: b1700-single-line, channel: 3 }
  - { name: mtc0, type: b1700-tape-control, channel: 5 }
  - { name: tape0, type: b1700-tape, channel: 5, address: 1 }
  - { name: tape1, type: b1700-tape, channel: 5, address: 2 }
  - { name: tape2, type: b1700-tape, channel: 5, address: 3 }
  - { name: tape3, type: b1700-tape, channel: 5, address: 4 }
  - { name: mtc1, type: b1700-tape-control, channel: 6 }
  - { name: dfc0, type: b1700-hpt-control, channel: 10 }
  - { name: disk0, type: b1700-hpt, channel: 10, address: 1 }
  - { name: disk1, type: b1700-hpt, channel: 10, address: 2 }
  - { name: dfc1, type: b1700-hpt-control, channel: 11 }
  - { name: sorter0, type: b1700-sorter, channel: 15 }
