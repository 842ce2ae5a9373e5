# The four segment types that name a link and an algorithm.
messages:
  - policy:
      color: 100
      endpoint: 192.0.2.4
      preference: 200
      segmentLists:
        - segments:
            - 16002
            - { type: M, algorithm: 128, localAddress: 10.0.23.2, remoteAddress: 10.0.23.3, label: 24023 }
  - policy:
      color: 200
      endpoint: 192.0.2.4
      segmentLists:
        - segments:
            - { type: L, algorithm: 129, node: 192.0.2.2, localInterfaceId: 7 }
  - policy:
      color: 300
      endpoint: 2001:db8::4
      nextHop: 2001:db8::1
      segmentLists:
        - weight: 3
          segments:
            - type: N
              algorithm: 128
              localNode: 2001:db8::2
              localInterfaceId: 7
              remoteNode: 2001:db8::3
              remoteInterfaceId: 8
              label: 24123
        - weight: 1
          segments:
            - { type: O, algorithm: 128, localAddress: 2001:db8:24::2, remoteAddress: 2001:db8:24::4, label: 24124 }
