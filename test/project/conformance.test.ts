import { expect, test } from 'vitest';
import { specifications } from '../../scripts/conformance.js';
import { rules } from '../../src/router/registry.js';

const all = specifications();
const idsOf = ({ requirements }) => requirements.flatMap(({ findings = [] }) => findings);

test('the page covers the specifications that the verdicts rest on', () => {
  const numbers = [
    4271, 4456, 4724, 4760, 6793, 7606, 7607, 7854, 8277, 8665, 8666, 8667, 8669, 8671, 9012, 9069, 9252, 9256, 9552,
    9830, 9831,
  ];
  const documents = all.map(({ document }) => document);
  expect(documents).toEqual(expect.arrayContaining(numbers.map((number) => `RFC ${number}`)));
  expect(documents.filter((name) => name.startsWith('draft-'))).toHaveLength(5);
});

test.each(all)('every finding that $document names is in the registry', (specification) => {
  expect(idsOf(specification).filter((id) => !rules.has(id))).toEqual([]);
});

test.each(all)('every rule that cites $document answers one of its requirements', (specification) => {
  const citing = [...rules.values()].filter(({ reference }) => reference.includes(`${specification.document} `));
  expect(citing.map(({ id }) => id).filter((id) => !idsOf(specification).includes(id))).toEqual([]);
});
