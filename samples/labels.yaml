# Plain policies of RFC 9830, from r2 to r4 in the network of network.yaml.
messages:
  # Three candidate paths. The one of preference 300 has no weight, so that of 200 is active.
  - policy:
      { color: 100, endpoint: 192.0.2.4, distinguisher: 1, preference: 200, segmentLists: [[16003, 24035, 16004]] }
  - policy: { color: 100, endpoint: 192.0.2.4, distinguisher: 2, preference: 100, segmentLists: [[16004]] }
  - policy:
      color: 100
      endpoint: 192.0.2.4
      distinguisher: 3
      preference: 300
      segmentLists: [{ weight: 0, segments: [16007, 16004] }]
  # The label of r4 in algorithm 128.
  - policy: { color: 128, endpoint: 192.0.2.4, segmentLists: [[16804]] }
  # 24035 is a label of r3, but r6 reads it.
  - policy: { color: 200, endpoint: 192.0.2.4, segmentLists: [[16006, 24035, 16004]] }
