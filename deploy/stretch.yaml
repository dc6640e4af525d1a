# Stretch, under the supervisory program of the 1958 memo. This file is built in as "stretch".
# The processor and the Exchange come with the machine.
machine: stretch

# The machine's own calendar at deadstart.
date: 1961-05-01
time: "08:00:00"

# The sizes of the memo's example, in decimal. issue-order is first-slot or first-come.
options:
  channels: 16
  symbolic-units: 64
  slots: 4
  issue-order: first-slot

# Channels are octal. The first disk holds the spools, and the others hold programs' files.
devices:
  - { name: disk0, type: stretch-disk, channel: 0 }
  - { name: disk1, type: stretch-disk, channel: 1 }
  - { name: tape0, type: stretch-tape, channel: 2, address: 0 }
  - { name: tape1, type: stretch-tape, channel: 3, address: 0 }
  - { name: tape2, type: stretch-tape, channel: 2, address: 1 }
  - { name: tape3, type: stretch-tape, channel: 3, address: 1 }
  - { name: reader0, type: stretch-reader, channel: 10 }
  - { name: punch0, type: stretch-punch, channel: 11 }
  - { name: printer0, type: stretch-printer, channel: 12 }
  - { name: console, type: stretch-console, channel: 13 }
