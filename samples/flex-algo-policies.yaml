# Policies for S1 over the network of flex-algo-isis.yaml. Both lead to D by way of B.
session:
  headend: { address: 192.0.2.11 }
messages:
  # Within the plane of algorithm 128: everything resolves.
  - policy:
      color: 128
      endpoint: 192.0.2.12
      segmentLists:
        - - { type: C, algorithm: 128, node: 192.0.2.15, label: 16805 }
          - { type: M, algorithm: 128, localAddress: 10.0.25.5, remoteAddress: 10.0.25.2, label: 24852 }
  # Link A-B is not in the plane of algorithm 129, and the label for B-D is that of algorithm 128.
  - policy:
      color: 129
      endpoint: 192.0.2.12
      segmentLists:
        - - { type: C, node: 192.0.2.14 }
          - { type: M, algorithm: 129, localAddress: 10.0.45.4, remoteAddress: 10.0.45.5 }
          - {
              type: M,
              flags: [V, A, S],
              algorithm: 129,
              localAddress: 10.0.25.5,
              remoteAddress: 10.0.25.2,
              label: 24852,
            }
  - route: { prefix: 203.0.113.0/25, nextHop: 192.0.2.12, color: 128 }
  - route: { prefix: 203.0.113.128/25, nextHop: 192.0.2.12, color: 129 }
