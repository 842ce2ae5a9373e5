import type { Reader } from '../../wire/reader.js';
import { DECISIVE_LEAD, leadFromBytes, leadFromHabits, leadFromOpens } from './label-evidence.js';
import type { LabelHabits } from './label-history.js';
import { BOTTOM_OF_STACK, LABEL_SIZE, type LabelShape, labelEntryAt } from './label-shape.js';
import type { Peering } from './peering.js';

// Where the labels of a route end and its prefix starts.

export interface LabelReading {
  depth: number;
  /** The number of labels in the other reading, if that parses too. */
  rival?: number;
  isDoubtful?: boolean;
}

const ONE_LABEL: LabelReading = { depth: 1 };

/** What usually stands in place of the label in a withdrawal (RFC 8277 §2.4). */
export const isPlaceholder = (label: number): boolean => label === 0x80000 || label === 0;

function learn(habits: LabelHabits, depth: number): void {
  if (depth > 1) habits.sendsStacks = true;
  else habits.clearsBottomBit = true;
}

/** The reader is bounded to a route of this family that parses in at least one way. */
export function chooseLabelReading(
  reader: Reader,
  shape: LabelShape,
  family: number,
  isWithdrawal: boolean,
  peering: Peering,
): LabelReading {
  const { bytes, pos: at } = reader;
  const history = peering.labelHistory;
  const habits = isWithdrawal ? history.withdrawing : history.announcing;
  const oneFits = shape.fits(bytes, at, 1);
  if (isWithdrawal && oneFits && isPlaceholder(labelEntryAt(bytes, at, 1) >> 4)) return ONE_LABEL;
  if (bytes[at + LABEL_SIZE] & BOTTOM_OF_STACK) {
    habits.setsBottomBit = true;
    return ONE_LABEL;
  }
  const stack = shape.stackDepth(bytes, at);
  if (stack === 0 || !oneFits) {
    learn(habits, stack);
    return stack === 0 ? ONE_LABEL : { depth: stack };
  }
  const route = `${family} ${reader.hex(at, reader.end)}`;
  const isAgreed = peering.hasLabelStacks(family);
  const known = isWithdrawal ? history.announcedDepth(route) : isAgreed ? stack : undefined;
  const isOffered = !isWithdrawal && peering.sender.offer?.labelLimits.has(family) === true;
  const ownLead = leadFromBytes(bytes, at, shape, stack) + leadFromOpens(isOffered, isWithdrawal || isAgreed === false);
  const lead = ownLead + leadFromHabits(habits);
  const depth = known ?? (lead > 0 ? stack : 1);
  // A habit must not feed on the guesses that it tipped.
  if (known === undefined && Math.abs(ownLead) >= DECISIVE_LEAD) learn(habits, ownLead > 0 ? stack : 1);
  if (!isWithdrawal) history.remember(route, depth);
  return { depth, rival: depth > 1 ? 1 : stack, isDoubtful: known === undefined && Math.abs(lead) < DECISIVE_LEAD };
}
