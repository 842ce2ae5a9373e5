# One mistake in each policy, all of which real senders make.
messages:
  # No Route Target and no NO_ADVERTISE.
  - policy: { color: 10, endpoint: 192.0.2.4, attributes: { routeTargets: [] }, segmentLists: [[16004]] }
  # The Route Target of another router.
  - policy: { color: 20, endpoint: 192.0.2.4, attributes: { routeTargets: [192.0.2.9:0] }, segmentLists: [[16004]] }
  # Label 16004, not shifted.
  - policy: { color: 30, endpoint: 192.0.2.4, segmentLists: [[{ type: A, label: 3, tc: 7, s: 0, ttl: 132 }]] }
  # Weight 0.
  - policy: { color: 40, endpoint: 192.0.2.4, segmentLists: [{ weight: 0, segments: [16004] }] }
  # A SID with the S flag clear.
  - policy:
      color: 50
      endpoint: 192.0.2.4
      segmentLists:
        - - { type: M, flags: [A], algorithm: 128, localAddress: 10.0.23.2, remoteAddress: 10.0.23.3, label: 24023 }
  # Type O with the length that the older draft gives it.
  - policy: { color: 60, endpoint: 192.0.2.4, segmentLists: [[{ type: O, raw: 4080 20010db8 20010db8 }, 16004]] }
  # Type O under the code that an early plan had for it.
  - policy:
      color: 70
      endpoint: 192.0.2.4
      segmentLists:
        - - { type: O, code: 24, algorithm: 128, localAddress: 2001:db8:24::2, remoteAddress: 2001:db8:24::4 }
