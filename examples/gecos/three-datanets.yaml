# A GE-635 with three DATANET-30s, and so 93 lines:
#   glasshouse up -i examples/gecos/three-datanets.yaml
machine: gecos
date: 1968-10-01
time: "08:00:00"

# Without `listen` they try ports 2330, 2331 and 2332 of loopback. A speed is in characters a second.
devices:
  - { name: disk0, type: dsu200, channel: 1 }
  - { name: reader0, type: ge-reader, channel: 10 }
  - { name: printer0, type: ge-printer, channel: 12 }
  - { name: console, type: ge-typewriter, channel: 14 }
  - { name: datanet0, type: datanet30, channel: 15 }
  - { name: datanet1, type: datanet30, channel: 16 }
  - { name: datanet2, type: datanet30, channel: 17, options: { speed: 120 } }
