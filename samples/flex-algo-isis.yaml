# The network of draft-ietf-lsr-algorithm-related-adjacency-sid-08 §5.1, in IS-IS.
#
#   S1 ---- D ---- S2      Algorithm 128: S1, A, B, D
#   |       |       |      Algorithm 129: S2, C, B, D
#   A ----- B ----- C      Link B-D, of metric 100, is in both planes and has an Adj-SID for each.
messages:
  - isis:
      router: 0000.0000.0001
      hostname: S1
      routerIds: [192.0.2.11]
      srgb: &srgb [{ base: 16000, range: 8000 }]
      msds: &msds [{ value: 4 }]
      algorithms: [0, 128]
      prefixSids:
        - { prefix: 192.0.2.11/32, flags: [N], algorithm: 0, index: 1 }
        - { prefix: 192.0.2.11/32, flags: [N], algorithm: 128, index: 801 }
      links:
        - neighbor: 0000.0000.0002
          metric: 1
          localAddress: 10.0.12.1
          remoteAddress: 10.0.12.2
          adjacencySids: [{ label: 24012 }]
        - neighbor: 0000.0000.0004
          metric: 1
          localAddress: 10.0.14.1
          remoteAddress: 10.0.14.4
          adjacencySids: [{ label: 24014 }]
  - isis:
      router: 0000.0000.0002
      hostname: D
      routerIds: [192.0.2.12]
      srgb: *srgb
      msds: *msds
      algorithms: [0, 128, 129]
      flexAlgorithms: [{ algorithm: 128 }, { algorithm: 129 }]
      prefixSids:
        - { prefix: 192.0.2.12/32, flags: [N], algorithm: 0, index: 2 }
        - { prefix: 192.0.2.12/32, flags: [N], algorithm: 128, index: 802 }
        - { prefix: 192.0.2.12/32, flags: [N], algorithm: 129, index: 902 }
      links:
        - neighbor: 0000.0000.0001
          metric: 1
          localAddress: 10.0.12.2
          remoteAddress: 10.0.12.1
          adjacencySids: [{ label: 24021 }]
        - neighbor: 0000.0000.0003
          metric: 1
          localAddress: 10.0.23.2
          remoteAddress: 10.0.23.3
          adjacencySids: [{ label: 24023 }]
        - neighbor: 0000.0000.0005
          metric: 100
          localAddress: 10.0.25.2
          remoteAddress: 10.0.25.5
          adjacencySids: [{ label: 24025 }, { algorithm: 128, label: 24825 }, { algorithm: 129, label: 24925 }]
  - isis:
      router: 0000.0000.0003
      hostname: S2
      routerIds: [192.0.2.13]
      srgb: *srgb
      msds: *msds
      algorithms: [0, 129]
      prefixSids:
        - { prefix: 192.0.2.13/32, flags: [N], algorithm: 0, index: 3 }
        - { prefix: 192.0.2.13/32, flags: [N], algorithm: 129, index: 903 }
      links:
        - neighbor: 0000.0000.0002
          metric: 1
          localAddress: 10.0.23.3
          remoteAddress: 10.0.23.2
          adjacencySids: [{ label: 24032 }]
        - neighbor: 0000.0000.0006
          metric: 1
          localAddress: 10.0.36.3
          remoteAddress: 10.0.36.6
          adjacencySids: [{ label: 24036 }]
  - isis:
      router: 0000.0000.0004
      hostname: A
      routerIds: [192.0.2.14]
      srgb: *srgb
      msds: *msds
      algorithms: [0, 128]
      prefixSids:
        - { prefix: 192.0.2.14/32, flags: [N], algorithm: 0, index: 4 }
        - { prefix: 192.0.2.14/32, flags: [N], algorithm: 128, index: 804 }
      links:
        - neighbor: 0000.0000.0001
          metric: 1
          localAddress: 10.0.14.4
          remoteAddress: 10.0.14.1
          adjacencySids: [{ label: 24041 }]
        - neighbor: 0000.0000.0005
          metric: 1
          localAddress: 10.0.45.4
          remoteAddress: 10.0.45.5
          adjacencySids: [{ label: 24045 }]
  - isis:
      router: 0000.0000.0005
      hostname: B
      routerIds: [192.0.2.15]
      srgb: *srgb
      msds: *msds
      algorithms: [0, 128, 129]
      prefixSids:
        - { prefix: 192.0.2.15/32, flags: [N], algorithm: 0, index: 5 }
        - { prefix: 192.0.2.15/32, flags: [N], algorithm: 128, index: 805 }
        - { prefix: 192.0.2.15/32, flags: [N], algorithm: 129, index: 905 }
      links:
        - neighbor: 0000.0000.0002
          metric: 100
          localAddress: 10.0.25.5
          remoteAddress: 10.0.25.2
          adjacencySids: [{ label: 24052 }, { algorithm: 128, label: 24852 }, { algorithm: 129, label: 24952 }]
        - neighbor: 0000.0000.0004
          metric: 1
          localAddress: 10.0.45.5
          remoteAddress: 10.0.45.4
          adjacencySids: [{ label: 24054 }]
        - neighbor: 0000.0000.0006
          metric: 1
          localAddress: 10.0.56.5
          remoteAddress: 10.0.56.6
          adjacencySids: [{ label: 24056 }]
  - isis:
      router: 0000.0000.0006
      hostname: C
      routerIds: [192.0.2.16]
      srgb: *srgb
      msds: *msds
      algorithms: [0, 129]
      prefixSids:
        - { prefix: 192.0.2.16/32, flags: [N], algorithm: 0, index: 6 }
        - { prefix: 192.0.2.16/32, flags: [N], algorithm: 129, index: 906 }
      links:
        - neighbor: 0000.0000.0003
          metric: 1
          localAddress: 10.0.36.6
          remoteAddress: 10.0.36.3
          adjacencySids: [{ label: 24063 }]
        - neighbor: 0000.0000.0005
          metric: 1
          localAddress: 10.0.56.6
          remoteAddress: 10.0.56.5
          adjacencySids: [{ label: 24065 }]
