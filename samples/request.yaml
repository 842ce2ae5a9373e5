# The headend asks for three paths. One answer is good, one is too deep, and one never comes.
messages:
  - request:
      color: 100
      endpoint: 192.0.2.4
      requestParameters: { flags: [O], requestId: 1 }
      pathAttributes: { excludeAny: 0x1 }
      metrics:
        - { type: 2 }
        - { type: 11, flags: [B], value: 4 }
      includeRoutes:
        - { naiType: 1, node: 192.0.2.3 }
      loadBalance: { maxSegmentLists: 2 }
      synchronizations:
        - { flags: [S], requestIds: [1, 2] }
  - request:
      color: 200
      endpoint: 192.0.2.4
      requestParameters: { flags: [O], requestId: 2 }
      metrics:
        - { type: 11, flags: [B], value: 2 }
  - request:
      color: 300
      endpoint: 192.0.2.5
      requestParameters: { requestId: 3 }
  - policy: { color: 100, endpoint: 192.0.2.4, segmentLists: [[16003, 16004]] }
  - policy: { color: 200, endpoint: 192.0.2.4, segmentLists: [[16005, 16006, 16004]] }
