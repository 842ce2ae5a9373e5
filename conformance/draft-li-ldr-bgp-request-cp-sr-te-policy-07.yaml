document: draft-li-ldr-bgp-request-cp-sr-te-policy-07
title: Path requests
scope: "What a controller receives, and what its answer owes the headend. The draft has no error handling: lengths are judged as in RFC 9830 §5, and content as in PCEP, from which it borrows."
requirements:
  - section: "3"
    level: SHOULD
    requirement: A request takes no part in path selection.
    applied: "`policies` leaves it out, unless `--no-requests` is given."
  - section: "3"
    level: rule
    requirement: The controller answers with an ordinary SR Policy.
    findings: [answer-rejected]
    remark: An answer has no Request-ID, so `requests` pairs it by color and endpoint.
  - section: "4.1"
    level: rule
    requirement: The distinguisher FF:FF:FF:FF marks a request.
    findings: [request-marker-missing, request-without-parameters]
  - section: "4.2, 5"
    level: rule
    requirement: The six sub-TLVs have no codes yet.
    findings: [standin-codepoint]
  - section: "4.2.1 to 4.2.6"
    level: rule
    requirement: Each sub-TLV is long enough for its fields.
    findings: [sub-tlv-length]
  - section: "4.2.1, 4.2.5"
    level: MUST
    requirement: The flags and reserved octets of Path Attributes and Load Balance are zero and are ignored.
    findings: [reserved-bits-set]
  - section: "4.2.1"
    level: rule
    requirement: The links of the answer respect the three affinity masks.
    findings: [answer-breaks-constraint]
  - section: "4.2.2"
    level: MUST
    requirement: Synchronized paths share no link, node or SRLG, as their flags ask.
    findings: [answer-breaks-constraint]
  - section: "4.2.2, 4.2.3"
    level: MUST
    requirement: Unassigned flags are zero and are ignored.
    findings: [unknown-flag]
  - section: "4.2.2, 4.2.6"
    level: rule
    requirement: A Request-ID identifies a request.
    findings: [request-id-zero]
    remark: Zero is invalid in PCEP.
  - section: "4.2.3"
    level: rule
    requirement: A Metric holds what PCEP's does, with a single-precision value.
    findings: [metric-value, repeated-metric]
  - section: "4.2.3"
    level: rule
    requirement: The answer keeps within a bound on the SID depth.
    findings: [answer-exceeds-bound]
  - section: "4.2.3"
    level: rule
    requirement: The answer keeps within a bound on the IGP metric, TE metric or hop count.
    findings: [answer-exceeds-bound]
  - section: "4.2.3"
    level: MUST
    requirement: With the C flag, the answer reports the computed metric.
    unseen: The draft gives the answer no place for it.
  - section: "4.2.4"
    level: MUST
    requirement: The answer passes through each Include Route.
    findings: [answer-breaks-constraint]
  - section: "4.2.4"
    level: MUST
    requirement: Without an NAI, the NAI type is ignored.
    applied: With F set no NAI is read. The draft says "F zero", a slip that it has from RFC 8664.
  - section: "4.2.4"
    level: rule
    requirement: The SID and NAI are those of an SR-ERO.
    findings: [include-route-invalid, sub-tlv-length]
  - section: "4.2.5"
    level: rule
    requirement: The answer has no more lists than Max-Slist.
    findings: [answer-exceeds-bound]
  - section: "4.2.6"
    level: rule
    requirement: A request to reoptimize brings the existing path as a Segment List.
    findings: [reoptimization-without-path]
  - section: "4.2.6"
    level: rule
    requirement: The B flag asks for the same path both ways, and a clear O flag for strict hops.
    unchecked: "`requests` shows both demands, but does not hold the answer to them."
