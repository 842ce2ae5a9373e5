# One way from r2 to r4 in the network of network.yaml, in three forms of SRv6.
messages:
  # The End.X SID of r3 towards r5, then the End SID of r4.
  - policy: { color: 1, endpoint: "2001:db8::4", segmentLists: [["2001:db8:3:e005::", "2001:db8:4::"]] }
  # The same two, compressed into one container.
  - policy: { color: 2, endpoint: "2001:db8::4", segmentLists: [["2001:db8:3:e005:4::"]] }
  # The headend looks the SIDs up, and three are more than it can put in a header.
  - policy:
      color: 3
      endpoint: "2001:db8::4"
      segmentLists:
        - - { type: I, node: "2001:db8::3" }
          - { type: I, node: "2001:db8::5" }
          - { type: I, node: "2001:db8::4" }
