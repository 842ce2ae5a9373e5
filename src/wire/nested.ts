import { defineField, type Field } from './field.js';
import type { Layout } from './layout.js';
import { counted } from './text.js';
import type { TlvSpace } from './tlv.js';
import { readTlvs } from './tlv-read.js';
import { lengthBytes, writeTlvs } from './tlv-write.js';

function keysOf(space: TlvSpace): string[] {
  return space.spec.entries.flatMap(({ key, layout }) => key ?? layout.forms[0].fields.flatMap((each) => each.keys));
}

const innerSpaces = new WeakMap<Field, TlvSpace>();

/** The spaces of the TLVs that end a layout. */
export const spacesWithin = ({ forms }: Layout): TlvSpace[] =>
  forms.flatMap(({ fields }) => fields.flatMap((field) => innerSpaces.get(field) ?? []));

/** TLVs up to the end of the layout. */
export function nested(space: TlvSpace, help: string): Field<never> {
  const field = defineField<never>({
    label: `${space.spec.noun}s`,
    help,
    size: 0,
    step: 1,
    keys: keysOf(space) as never[],
    read: (reader, into) => readTlvs(space, reader, into),
    write: (from) => writeTlvs(space, from),
  });
  innerSpaces.set(field, space);
  return field;
}

/** One octet of length, then that many octets of TLVs. */
export function nestedWithLength(space: TlvSpace, help: string): Field<never> {
  return defineField({
    label: `${space.spec.noun}s`,
    help,
    size: 1,
    step: 1,
    read(reader, into) {
      const { pos: at, clamped } = reader;
      const length = reader.framing(`Length of ${space.spec.noun}s`, 1);
      reader.clamped = length > reader.remaining;
      if (reader.clamped && !clamped) {
        reader.reportMisfit(
          space.spec.rules.overrun,
          at,
          1,
          `the ${space.spec.noun}s have length ${length}, but their parent has only ${counted(reader.remaining, 'octet')} left`,
        );
      }
      const outerEnd = reader.enter(length);
      readTlvs(space, reader, into);
      reader.leave(outerEnd);
      reader.clamped = clamped;
    },
    write(from) {
      const value = writeTlvs(space, from);
      return Buffer.concat([lengthBytes(value, 1, from), value]);
    },
  });
}
