document: RFC 4724
title: Graceful restart
scope: The speaker that keeps the routes of a restarting peer. `policies` shows the outcome; a kept route has `stale`.
requirements:
  - section: "2"
    level: rule
    requirement: An UPDATE with nothing in it, or with only an empty MP_UNREACH_NLRI, marks the end of a family's routes.
    applied: The record has `endOfRib`.
  - section: "3"
    level: MUST
    requirement: The reserved bits of the capability are zero, and the receiver ignores them.
    findings: [unknown-flag]
    remark: Reported for a family's flags. Of the restart flags, R and the N of RFC 8538 are read and the others ignored.
  - section: "3"
    level: MUST
    requirement: Of several Graceful Restart capabilities in one OPEN, only the last counts.
    applied: The Session gate reads the last.
  - section: "3"
    level: MUST
    requirement: A peer that has restarted is not kept waiting for its End-of-RIB before it is sent routes.
    unseen: A capture does not show why a speaker is silent.
  - section: "4"
    level: MUST
    requirement: A speaker sends End-of-RIB when it has sent its first routes.
    unseen: The RFC sets no deadline, so a missing marker may still be to come.
  - section: "4"
    level: MUST
    requirement: A NOTIFICATION ends the connection in the ordinary way, with all its routes.
    applied: The routes are withdrawn, unless both OPENs set the N flag of RFC 8538 and it is no Hard Reset.
  - section: "4.1"
    level: MUST
    requirement: A restarting speaker keeps forwarding on its old routes, and puts off its selection until its peers are done or a timer ends.
    unseen: These are inner states. Routes that the restarting speaker had received are shown as withdrawn unless its peer offered the family too.
  - section: "4.2"
    level: MUST
    requirement: A new connection from the peer counts as the end of the old one.
    applied: The old one ends when a new one between the same addresses comes up, and the restart begins there.
  - section: "4.2"
    level: MUST
    requirement: When TCP ends, the routes of the families in the peer's capability are kept and marked stale.
    applied: They are, unless the receiver's OPEN lacks the capability.
  - section: "4.2"
    level: MUST
    requirement: A stale route is used like any other.
    applied: It passes the same gates, and may be active.
  - section: "4.2"
    level: MUST
    requirement: Routes that are still stale at a second restart are deleted.
    applied: They are withdrawn when the second connection ends.
  - section: "4.2"
    level: MUST
    requirement: Stale routes are deleted if the peer is not back within its restart time.
    applied: They are withdrawn at the first frame or BGP message that is that much later. If the input ends sooner, they stand.
  - section: "4.2"
    level: MUST
    requirement: Stale routes are deleted at once if the new OPEN lacks the capability, the family or its Forwarding State bit.
    applied: They are withdrawn when the new connection comes up.
  - section: "4.2"
    level: MUST
    requirement: New announcements replace stale routes, and the End-of-RIB deletes those that are left.
    applied: Both happen for each family by itself. A limit that the receiver sets on waiting for the marker is not visible.
  - section: "4.2"
    level: MUST
    requirement: A speaker sets the Restart State bit only if it has itself restarted.
    unseen: Only the speaker knows whether it did.
