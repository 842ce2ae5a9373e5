/** Names of tshark that we lack, each with the field that holds the same. The first pattern that fits counts. */
export const FIELD_COUNTERPARTS: [pattern: RegExp, field: string][] = [
  [/^frame\.time(_utc)?$|^_ws\.col\.(time|cls_time)$/i, 'time'],
  [/^ip(v6)?\.(src_|dst_)?host$|^_ws\.col\.(source|destination|def_src|def_dst)$/i, 'addr'],
  [/^frame\.protocols$|^_ws\.col\.protocol$/i, 'kind'],
  [/^_ws\.expert\.message$/, 'findings.message'],
  [/^_ws\.expert\.severity$/, 'findings.severity'],
  [/^_ws\.(expert|malformed)|^tcp\.analysis/, 'findings.id'],
  [/^bgp\.sr_policy_nlri_distinguisher$/, 'distinguisher'],
  [/^bgp\.sr_policy_nlri_policy_color$/, 'color'],
  [/^bgp\.sr_policy_nlri_endpoint/, 'endpoint'],
  [/^bgp\..*\.pref\.preference$/, 'preference'],
  [/^bgp\..*\.priority\.priority$/, 'srPolicy.priority'],
  [/^bgp\..*\.binding_sid\.sid$/, 'srPolicy.bindingSid.label'],
  [/^bgp\..*\.policy_name\.name$/, 'srPolicy.candidatePathName'],
  [/^bgp\..*\.segment_list\.subtlv\.type$/, 'segment.code'],
  [/^bgp\..*\.mpls_label$|^pcep\.subobj\.sr\.sid\.label$/, 'segment.label'],
  [/^bgp\.(withdrawn_prefix|mp_unreach_nlri_ipv[46]_prefix)$/, 'withdrawn.prefix'],
  [/^bgp\.(nlri_prefix|mp_reach_nlri_ipv[46]_prefix)$/, 'announced.prefix'],
  [/^bgp\.nlri_path_id$/, 'announced.pathId'],
  [/^bgp\.rd$/, 'announced.rd'],
  [/^bgp\.label_stack$/, 'announced.labels'],
  [/^bgp\..*\.mp_reach_nlri\.afi$/, 'announced.afi'],
  [/^bgp\..*\.mp_reach_nlri\.safi$/, 'announced.safi'],
  [/^bgp\..*\.mp_unreach_nlri\.afi$/, 'withdrawn.afi'],
  [/^bgp\..*\.mp_unreach_nlri\.safi$/, 'withdrawn.safi'],
  [/^bgp\..*\.next_hop(\.ipv[46])?$/, 'announced.nextHop'],
  [/^bgp\..*\.origin$/, 'attributes.origin'],
  [/^bgp\..*\.as_path_segment/, 'attributes.asPath'],
  [/^bgp\..*\.local_pref$/, 'attributes.localPref'],
  [/^bgp\..*\.multi_exit_disc$/, 'attributes.med'],
  [/^bgp\..*\.originator_id$/, 'attributes.originatorId'],
  [/^bgp\..*\.cluster_(list|id)$/, 'attributes.clusterList'],
  [/^bgp\..*\.community/, 'attributes.communities'],
  [/^bgp\.large_communities/, 'attributes.largeCommunities'],
  [/^bgp\.ext_com\.value_(as|an|IP)[24]$/, 'attributes.routeTargets'],
  [/^bgp\.open\.myas$/, 'as'],
  [/^bgp\.open\.holdtime$/, 'holdTime'],
  [/^bgp\.open\.identifier$/, 'routerId'],
  [/^bgp\.cap\.type$/, 'capabilities.code'],
  [/^bgp\.cap\.mp\.afi$/, 'capabilities.afi'],
  [/^bgp\.cap\.mp\.safi$/, 'capabilities.safi'],
  [/^bgp\.notify\.major_error$/, 'code'],
  [/^bgp\.notify\.minor_error/, 'subcode'],
  [/^bgp\.notify\.communication$/, 'text'],
  [/^(bmp\.type|pcep\.msg|isis\.type|ospf\.msg)$/, 'type'],
  [/^bmp\.peer\.ip(v6)?\.addr$/, 'addr'],
  [/^pcep\.error\.type$/, 'errors.type'],
  [/^pcep\.error\.value$/, 'errors.value'],
  [/^pcep\.obj\.lsp\.plsp-id$/, 'paths.plspId'],
  [/^pcep\.obj\.srp\.id-number$/, 'paths.srpId'],
  [/^pcep\.tlv\.symbolic-path-name$/, 'paths.name'],
  [/^isis\.lsp\.hostname$/, 'advertisements.hostname'],
  [/^isis\.lsp\.lsp_id$|^ospf\.advrouter$/, 'advertisements.router'],
  [/^isis\.lsp\.sequence_number$|^ospf\.lsa\.seqnum$/, 'advertisements.sequence'],
  [/^ospf\.area_id$/, 'area'],
];

/** For the rest of tshark's names: where to look, or why not to. */
const ADVICE: [pattern: RegExp, advice: string][] = [
  [/^_ws\.col\./, "--summary prints what tshark's columns do"],
  [/^bgp\..*encaps_tunnel/, 'ours for it start with srPolicy. or attributes.tunnels.'],
  [/^bgp\.ls\./, 'ours for it start with announced. or attributes.linkState.'],
  [/^bgp\./, 'most of ours for BGP start with announced., attributes. or capabilities.'],
  [/^(isis|ospf)\./, 'ours for it start with advertisements.'],
  [/^pcep\./, 'ours for PCEP start with paths., errors. or open.'],
  [/^bmp\./, 'ours for BMP start with peer., information. or statistics.'],
  [
    /^(eth|vlan|mpls|udp|gre|icmp|icmpv6|arp|sll)(\.|$)|^(frame|ip|ipv6|tcp)\.(?!.*(src|dst|addr|port|stream|num))/,
    "of a frame's own headers, srdissect keeps only the time, length, IP addresses, TCP ports and stream: let tshark choose the frames, and pipe its -w - in",
  ],
];

export function counterpartOf(name: string): string | undefined {
  const field = FIELD_COUNTERPARTS.find(([pattern]) => pattern.test(name))?.[1];
  return field && `its counterpart is ${field}`;
}

export const adviceOnTsharks = (name: string): string | undefined =>
  ADVICE.find(([pattern]) => pattern.test(name))?.[1];
