document: RFC 8277
title: Labeled routes
scope: The encoding, and what a receiver does with it.
requirements:
  - section: "2.1"
    level: MUST
    requirement: A route has several labels only if both speakers offer Multiple Labels for its family.
    findings: [label-stack-not-negotiated]
    remark: A stack is still read where the route or the connection speaks for one.
  - section: "2.1"
    level: MUST
    requirement: Only the first copy of the capability counts, and in it the first entry for a family.
    applied: The others are shown and not used.
  - section: "2.1"
    level: MUST
    requirement: An entry with a count of 0 or 1 is ignored.
    applied: The family then has one label.
  - section: "2.1"
    level: MUST
    requirement: The length of the capability is a multiple of four.
    findings: [capability-length]
  - section: "2.1"
    level: MUST
    requirement: More labels than the receiver's count withdraw the routes.
    findings: [too-many-labels]
  - section: "2.1"
    level: MUST
    requirement: After a graceful restart with a lower count, routes with more labels are withdrawn.
    unchecked: Such routes stay until the End-of-RIB, like other stale ones.
  - section: "2.2"
    level: MUST
    requirement: With one label, the bottom-of-stack bit is ignored.
    findings: [label-without-bottom-bit, labels-ambiguous]
    remark: The warning is for a route that could as well hold an RFC 3107 stack.
  - section: "2.2, 2.3"
    level: MUST
    requirement: The three bits after a label are ignored.
    applied: They give no finding.
  - section: "2.2, 2.3"
    level: rule
    requirement: The prefix after the labels is no longer than an address.
    findings: [nlri-malformed]
  - section: "2.3"
    level: MUST
    requirement: With Multiple Labels, the last label has the bottom-of-stack bit.
    findings: [nlri-malformed]
  - section: "2.4"
    level: MUST
    requirement: A withdrawal has one field in place of the labels, and its value is ignored.
    findings: [label-stack-not-negotiated, labels-ambiguous]
    remark: Any value passes. The findings are for a withdrawal that repeats a whole stack, or may do so.
  - section: "2.5"
    level: MUST
    requirement: A new label for a prefix replaces the old one, unless the path identifiers differ.
    applied: Labels are no part of a route's key.
  - section: "3.1"
    level: MUST
    requirement: Routes for one prefix compete whatever their labels.
    applied: They meet in the same choice of a best route.
