import type { Tally, Totals } from '../pipeline/totals.js';
import { WHILE_STREAMING } from '../router/retention.js';
import type { Router } from '../router/router.js';
import { counted, grouped } from '../wire/text.js';

function breakdown(tally: Tally): string {
  return tally
    .entries()
    .sort((a, b) => b[1] - a[1])
    .map(([name, count]) => `${grouped(count)} ${name}`)
    .join(', ');
}

/** The closing line. With nothing to show, it says what the input did hold. */
export function describeTotals(
  { messages, passedOver, frames, otherBlocks, hasFrames, notices, findings }: Totals,
  showsFindings: boolean,
): string {
  const count = messages.sum;
  const blocks = otherBlocks > 0 ? ` and ${counted(otherBlocks, 'numbered block')} without a packet` : '';
  const where = hasFrames ? ` in ${counted(frames, 'frame')}${blocks}` : '';
  if (count === 0) {
    const held = passedOver.sum > 0 ? ` (${breakdown(passedOver)})` : '';
    return `no BGP or IGP messages${where}${held}${notices > 0 ? `; ${counted(notices, 'notice')}` : ''}`;
  }
  return [
    `${counted(count, 'message')}${where} (${breakdown(messages)})`,
    notices > 0 && counted(notices, 'notice'),
    showsFindings &&
      Object.entries(findings)
        .map(([severity, number]) => counted(number, severity))
        .join(', '),
    passedOver.sum > 0 && `passed over: ${breakdown(passedOver)}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function describeUnheld({ rib }: Router): string[] {
  if (rib.unheld === 0) return [];
  return [
    `only ${grouped(WHILE_STREAMING.limit)} paths at a time were compared with each other: run srdissect policies to compare all`,
  ];
}

/** What a streaming view could not know when it showed a message. */
export function describeOpenQuestions(router: Router): string[] {
  const dropped = [...router.dropped()].length;
  return [
    ...(router.hasLateTopology ? ['the topology changed after some policies were judged: run srdissect check'] : []),
    ...(dropped > 0
      ? [`a routing policy dropped ${counted(dropped, 'path')} that BMP showed before it: run srdissect check`]
      : []),
    ...describeUnheld(router),
  ];
}

export function describeGaps({ gaps }: Router): string[] {
  return gaps > 0 ? ['part of the input could not be read, so an UPDATE may be missing here: run srdissect check'] : [];
}
