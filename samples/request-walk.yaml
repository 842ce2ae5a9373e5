# r2 asks for two paths to r4, in the network of network.yaml. They may share no link.
messages:
  - request:
      color: 100
      endpoint: 192.0.2.4
      requestParameters: { flags: [O], requestId: 1 }
      pathAttributes: { excludeAny: 0x1 }
      metrics: [{ type: 2, flags: [B], value: 150 }]
      includeRoutes: [{ naiType: 1, node: 192.0.2.3 }]
      synchronizations: [{ flags: [L], requestIds: [1, 2] }]
  - request:
      color: 200
      endpoint: 192.0.2.4
      requestParameters: { flags: [O], requestId: 2 }
      pathAttributes: { excludeAny: 0x1 }
  - policy:
      color: 100
      endpoint: 192.0.2.4
      segmentLists:
        - - { type: C, node: 192.0.2.3 }
          - { type: F, localAddress: 10.0.35.3, remoteAddress: 10.0.35.5 }
          - { type: C, node: 192.0.2.4 }
  # The controller forgot that the IGP has two shortest paths to r4.
  - policy: { color: 200, endpoint: 192.0.2.4, segmentLists: [[16004]] }
