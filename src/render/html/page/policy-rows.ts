import { ancestorsOf, type ShownField } from './fields.js';

/** Folding these would hide the policy itself. */
const BACKBONE = ['Tunnel Encapsulation', 'Tunnel TLV', 'Segment List'];

/** The part of a message's tree from the first field of its SR Policy to the last. */
export interface PolicyRows {
  /** In the order of the tree, with what lies between the NLRI and the Tunnel Encapsulation. */
  fields: ShownField[];
  /** The groups that may be folded to make room, in rounds, those that are missed least first. */
  spare: ShownField[][];
}

const isNlri = ({ label }: ShownField): boolean => label === 'SR Policy NLRI';
const isTunnel = ({ label, value }: ShownField): boolean =>
  label === 'Tunnel Encapsulation' && value.includes('SR Policy');
const isWithin = (field: ShownField, isPart: (field: ShownField) => boolean): boolean =>
  isPart(field) || ancestorsOf(field).some(isPart);

export function policyRowsOf(all: readonly ShownField[]): PolicyRows | undefined {
  const isOfPolicy = (field: ShownField): boolean => isWithin(field, isNlri) || isWithin(field, isTunnel);
  const first = all.findIndex(isOfPolicy);
  if (first < 0) return undefined;
  const fields = all.slice(first, all.findLastIndex(isOfPolicy) + 1);
  const nlris = fields.filter(isNlri);
  const aroundNlris = new Set(nlris.flatMap(ancestorsOf));
  return {
    fields,
    spare: [
      fields.filter((field) => !isOfPolicy(field) && !aroundNlris.has(field)),
      nlris,
      fields.filter((field) => isWithin(field, isTunnel) && !BACKBONE.includes(field.label)),
    ],
  };
}
