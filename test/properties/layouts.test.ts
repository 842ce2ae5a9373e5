import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputNode } from '../../src/craft/input-node.js';
import { catalogue } from '../../src/protocols/catalogue.js';
import { NO_CODEPOINTS, Reader } from '../../src/wire/reader.js';
import { readTlvs } from '../../src/wire/tlv-read.js';
import { writeTlvs } from '../../src/wire/tlv-write.js';
import { bytes, int } from '../support/bgp.js';
import { seeded } from '../support/seeded.js';

function read(space, wire) {
  const reader = new Reader(wire, { tree: 'full' });
  const value = {};
  readTlvs(space, reader, value);
  // `ignored` is a judgement, not a field.
  return {
    value: JSON.parse(JSON.stringify(value, (key, each) => (key === 'ignored' ? undefined : each))),
    tree: reader.tree.finish('', []),
  };
}

const leavesOf = (node) => (node.children && node.style !== 'bits' ? node.children.flatMap(leavesOf) : [node]);

/** Any bytes of a legal length. The first two are redrawn until they select the form, where they do. */
function instances({ tlv, space }, form) {
  const size = fc.nat(form.step === 0 ? 0 : 3).map((extra) => form.size + extra * form.step);
  const heads = Array.from({ length: 256 }, (_, index) => [index & 0xf0, index & 0x0f]);
  return size
    .chain((length) => fc.tuple(fc.uint8Array({ minLength: length, maxLength: length }), fc.nat()))
    .map(([random, choice]) => {
      const selects = (value) => tlv.layout.formFor(new Reader(value, {})) === form;
      const fitting = () => heads.map((head) => Buffer.from([...head, ...random.subarray(2)])).filter(selects);
      const value = selects(Buffer.from(random)) ? Buffer.from(random) : fitting().at(choice % fitting().length);
      const header = bytes(int(tlv.code, space.spec.typeSize), int(value.length, space.lengthSizeOf(tlv.code)));
      return Buffer.concat([header, value, Buffer.alloc(space.paddingAfter(value.length))]);
    });
}

const forms = catalogue
  .filter(({ tlv }) => tlv.lesson && tlv.layout.title !== 'Segment List')
  .flatMap((entry) => entry.tlv.layout.forms.map((form, index) => [entry.tlv.lesson.topic, index, entry, form]));

describe.each(forms)('%s, form %i', (_topic, _index, entry, form) => {
  test('a decoded value encodes to bytes of the same length that decode to it', () => {
    fc.assert(
      fc.property(instances(entry, form), (wire) => {
        const { value } = read(entry.space, wire);
        expect(value).not.toHaveProperty('unknown');
        const again = writeTlvs(entry.space, InputNode.root(value, NO_CODEPOINTS));
        expect([again.length, read(entry.space, again).value]).toEqual([wire.length, value]);
      }),
      seeded(40),
    );
  });

  test('each byte is claimed once', () => {
    fc.assert(
      fc.property(instances(entry, form), (wire) => {
        // The NAI type is four bits of the flags' first byte.
        const leaves = leavesOf(read(entry.space, wire).tree).filter(({ label }) => label !== 'NAI type');
        expect(leaves.flatMap(({ offset, length }) => Array.from({ length }, (_, index) => offset + index))).toEqual([
          ...wire.keys(),
        ]);
      }),
      seeded(15),
    );
  });
});
