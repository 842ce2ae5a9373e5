# Six routers with SR-MPLS, compressed SRv6 and a Flexible Algorithm for the least delay. Every IGP metric is 10.
#
#      .--- r3 ---.        Router rN is 192.0.2.N, with label 1600N, 1680N in algorithm 128, and SID 2001:db8:N::
#     /     |      \       Its link to rM has label 240NM, and SID 2001:db8:N:e00M::
#   r2 ---- r5 ---- r4     The link from r3 to r4 is in group 0x1
#     \            /
#      r6 ------ r7
messages:
  - isis:
      router: "0000.0000.0002"
      hostname: r2
      routerIds: [192.0.2.2, "2001:db8::2"]
      srgb: &srgb [{ base: 16000, range: 8000 }]
      algorithms: &algorithms [0, 128]
      msds: [{ type: 1, value: 5 }, { type: 44, value: 2 }]
      flexAlgorithms: [{ algorithm: 128, metricType: 1 }]
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.2/32, flags: [N], index: 2 }
        - { prefix: 192.0.2.2/32, flags: [N], index: 802, algorithm: 128 }
      locators:
        - prefix: "2001:db8:2::/48"
          endSids:
            [{ sid: "2001:db8:2::", behavior: 43, structure: &node { block: 32, node: 16, function: 0, argument: 80 } }]
      links:
        - neighbor: "0000.0000.0003"
          localAddress: 10.0.23.2
          remoteAddress: 10.0.23.3
          teMetric: 30
          delay: 900
          applications: [{ applications: [X], minDelay: 900, maxDelay: 900 }]
          adjacencySids: [{ label: 24023 }]
          srv6EndXSids:
            [
              {
                sid: "2001:db8:2:e003::",
                behavior: 52,
                structure: &link { block: 32, node: 16, function: 16, argument: 64 },
              },
            ]
        - neighbor: "0000.0000.0005"
          localAddress: 10.0.25.2
          remoteAddress: 10.0.25.5
          teMetric: 20
          delay: 1500
          applications: [{ applications: [X], minDelay: 1500, maxDelay: 1500 }]
          adjacencySids: [{ label: 24025 }]
          srv6EndXSids: [{ sid: "2001:db8:2:e005::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0006"
          localAddress: 10.0.26.2
          remoteAddress: 10.0.26.6
          teMetric: 40
          delay: 300
          applications: [{ applications: [X], minDelay: 300, maxDelay: 300 }]
          adjacencySids: [{ label: 24026 }]
          srv6EndXSids: [{ sid: "2001:db8:2:e006::", behavior: 52, structure: *link }]
  - isis:
      router: "0000.0000.0003"
      hostname: r3
      routerIds: [192.0.2.3, "2001:db8::3"]
      srgb: *srgb
      algorithms: *algorithms
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.3/32, flags: [N], index: 3 }
        - { prefix: 192.0.2.3/32, flags: [N], index: 803, algorithm: 128 }
      locators:
        - prefix: "2001:db8:3::/48"
          endSids: [{ sid: "2001:db8:3::", behavior: 43, structure: *node }]
      links:
        - neighbor: "0000.0000.0002"
          localAddress: 10.0.23.3
          remoteAddress: 10.0.23.2
          teMetric: 30
          delay: 900
          applications: [{ applications: [X], minDelay: 900, maxDelay: 900 }]
          adjacencySids: [{ label: 24032 }]
          srv6EndXSids: [{ sid: "2001:db8:3:e002::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0004"
          localAddress: 10.0.34.3
          remoteAddress: 10.0.34.4
          teMetric: 40
          delay: 2400
          adminGroup: 0x1
          applications: [{ applications: [X], minDelay: 2400, maxDelay: 2400 }]
          adjacencySids: [{ label: 24034 }]
          srv6EndXSids: [{ sid: "2001:db8:3:e004::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0005"
          localAddress: 10.0.35.3
          remoteAddress: 10.0.35.5
          teMetric: 60
          delay: 1400
          applications: [{ applications: [X], minDelay: 1400, maxDelay: 1400 }]
          adjacencySids: [{ label: 24035 }]
          srv6EndXSids: [{ sid: "2001:db8:3:e005::", behavior: 52, structure: *link }]
  - isis:
      router: "0000.0000.0004"
      hostname: r4
      routerIds: [192.0.2.4, "2001:db8::4"]
      srgb: *srgb
      algorithms: *algorithms
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.4/32, flags: [N], index: 4 }
        - { prefix: 192.0.2.4/32, flags: [N], index: 804, algorithm: 128 }
      locators:
        - prefix: "2001:db8:4::/48"
          endSids: [{ sid: "2001:db8:4::", behavior: 43, structure: *node }]
      links:
        - neighbor: "0000.0000.0003"
          localAddress: 10.0.34.4
          remoteAddress: 10.0.34.3
          teMetric: 40
          delay: 2400
          adminGroup: 0x1
          applications: [{ applications: [X], minDelay: 2400, maxDelay: 2400 }]
          adjacencySids: [{ label: 24043 }]
          srv6EndXSids: [{ sid: "2001:db8:4:e003::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0005"
          localAddress: 10.0.45.4
          remoteAddress: 10.0.45.5
          teMetric: 50
          delay: 1800
          applications: [{ applications: [X], minDelay: 1800, maxDelay: 1800 }]
          adjacencySids: [{ label: 24045 }]
          srv6EndXSids: [{ sid: "2001:db8:4:e005::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0007"
          localAddress: 10.0.47.4
          remoteAddress: 10.0.47.7
          teMetric: 40
          delay: 300
          applications: [{ applications: [X], minDelay: 300, maxDelay: 300 }]
          adjacencySids: [{ label: 24047 }]
          srv6EndXSids: [{ sid: "2001:db8:4:e007::", behavior: 52, structure: *link }]
  - isis:
      router: "0000.0000.0005"
      hostname: r5
      routerIds: [192.0.2.5, "2001:db8::5"]
      srgb: *srgb
      algorithms: *algorithms
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.5/32, flags: [N], index: 5 }
        - { prefix: 192.0.2.5/32, flags: [N], index: 805, algorithm: 128 }
      locators:
        - prefix: "2001:db8:5::/48"
          endSids: [{ sid: "2001:db8:5::", behavior: 43, structure: *node }]
      links:
        - neighbor: "0000.0000.0002"
          localAddress: 10.0.25.5
          remoteAddress: 10.0.25.2
          teMetric: 20
          delay: 1500
          applications: [{ applications: [X], minDelay: 1500, maxDelay: 1500 }]
          adjacencySids: [{ label: 24052 }]
          srv6EndXSids: [{ sid: "2001:db8:5:e002::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0003"
          localAddress: 10.0.35.5
          remoteAddress: 10.0.35.3
          teMetric: 60
          delay: 1400
          applications: [{ applications: [X], minDelay: 1400, maxDelay: 1400 }]
          adjacencySids: [{ label: 24053 }]
          srv6EndXSids: [{ sid: "2001:db8:5:e003::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0004"
          localAddress: 10.0.45.5
          remoteAddress: 10.0.45.4
          teMetric: 50
          delay: 1800
          applications: [{ applications: [X], minDelay: 1800, maxDelay: 1800 }]
          adjacencySids: [{ label: 24054 }]
          srv6EndXSids: [{ sid: "2001:db8:5:e004::", behavior: 52, structure: *link }]
  - isis:
      router: "0000.0000.0006"
      hostname: r6
      routerIds: [192.0.2.6, "2001:db8::6"]
      srgb: *srgb
      algorithms: *algorithms
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.6/32, flags: [N], index: 6 }
        - { prefix: 192.0.2.6/32, flags: [N], index: 806, algorithm: 128 }
      locators:
        - prefix: "2001:db8:6::/48"
          endSids: [{ sid: "2001:db8:6::", behavior: 43, structure: *node }]
      links:
        - neighbor: "0000.0000.0002"
          localAddress: 10.0.26.6
          remoteAddress: 10.0.26.2
          teMetric: 40
          delay: 300
          applications: [{ applications: [X], minDelay: 300, maxDelay: 300 }]
          adjacencySids: [{ label: 24062 }]
          srv6EndXSids: [{ sid: "2001:db8:6:e002::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0007"
          localAddress: 10.0.67.6
          remoteAddress: 10.0.67.7
          teMetric: 40
          delay: 400
          applications: [{ applications: [X], minDelay: 400, maxDelay: 400 }]
          adjacencySids: [{ label: 24067 }]
          srv6EndXSids: [{ sid: "2001:db8:6:e007::", behavior: 52, structure: *link }]
  - isis:
      router: "0000.0000.0007"
      hostname: r7
      routerIds: [192.0.2.7, "2001:db8::7"]
      srgb: *srgb
      algorithms: *algorithms
      srv6Flags: []
      prefixSids:
        - { prefix: 192.0.2.7/32, flags: [N], index: 7 }
        - { prefix: 192.0.2.7/32, flags: [N], index: 807, algorithm: 128 }
      locators:
        - prefix: "2001:db8:7::/48"
          endSids: [{ sid: "2001:db8:7::", behavior: 43, structure: *node }]
      links:
        - neighbor: "0000.0000.0004"
          localAddress: 10.0.47.7
          remoteAddress: 10.0.47.4
          teMetric: 40
          delay: 300
          applications: [{ applications: [X], minDelay: 300, maxDelay: 300 }]
          adjacencySids: [{ label: 24074 }]
          srv6EndXSids: [{ sid: "2001:db8:7:e004::", behavior: 52, structure: *link }]
        - neighbor: "0000.0000.0006"
          localAddress: 10.0.67.7
          remoteAddress: 10.0.67.6
          teMetric: 40
          delay: 400
          applications: [{ applications: [X], minDelay: 400, maxDelay: 400 }]
          adjacencySids: [{ label: 24076 }]
          srv6EndXSids: [{ sid: "2001:db8:7:e006::", behavior: 52, structure: *link }]
