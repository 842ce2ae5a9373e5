import type { DissectedRecord } from '../pipeline/schema.js';
import { effectOf } from '../router/registry.js';
import type { Finding } from '../wire/finding.js';
import { printable } from '../wire/text.js';
import { typeOf } from './headline.js';
import { PLAIN } from './palette.js';
import { describeRoutes } from './routes.js';

/** A frame may hold many messages. */
function nameOf(record: DissectedRecord): string {
  const routes = record.kind === 'bgp' && [record.announced, record.withdrawn].find((each) => each?.length);
  return routes ? `${typeOf(record)}, ${describeRoutes(routes, PLAIN)}` : typeOf(record);
}

/** A finding in one line, for someone who has Wireshark and no srdissect. */
export function packetComment(finding: Finding, record?: DissectedRecord): string {
  const { severity, id, message, reference, advice } = finding;
  const effect = effectOf(finding);
  return printable(
    [
      `srdissect ${severity} ${id}${record && record.kind !== 'notice' ? ` (${nameOf(record)})` : ''}: ${message}.`,
      effect && `Effect: ${effect}.`,
      severity !== 'note' && `Fix: ${advice}`,
      `[${reference}]`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}
