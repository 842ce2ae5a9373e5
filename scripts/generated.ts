import { readdirSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { craft } from '../src/craft/craft.js';
import { concepts } from '../src/explain/concepts.js';
import { layoutPage } from '../src/explain/layout-page.js';
import { pageAsMarkdown } from '../src/explain/page.js';
import { rulePage } from '../src/explain/rule-page.js';
import { lessons } from '../src/explain/topics.js';
import { ruleGroups } from '../src/router/registry.js';
import { FORMAT_VERSION, outputSchema } from '../src/router/schema.js';
import { NO_CODEPOINTS } from '../src/wire/reader.js';
import { conformancePage } from './conformance.js';

const NOTICE = '`npm run generate` writes this page from the tables in `src/`. `srdissect explain` prints the same.';

/** The shipped schema allows unknown keys, since later releases add some. A closed one shows whether it lacks any. */
export function jsonSchema(isClosed = false): object {
  return {
    $id: `urn:srdissect:output:${FORMAT_VERSION}`,
    title: `srdissect output, format version ${FORMAT_VERSION}`,
    ...z.toJSONSchema(outputSchema, { io: isClosed ? 'output' : 'input' }),
  };
}

function layoutReference(): string {
  const overviews = ['nlri', 'segment-types', 'segment-flags', 'request'].map((name) =>
    concepts[name].page(NO_CODEPOINTS),
  );
  const pages = [...overviews, ...lessons.map(({ entry, lesson }) => layoutPage(entry, lesson, NO_CODEPOINTS))];
  return [`# Layouts\n\n${NOTICE}\n`, ...pages.map((page) => pageAsMarkdown(page, 2))].join('\n');
}

function findingReference(): string {
  const groups = Object.entries(ruleGroups).flatMap(([area, rules]) => [
    `## ${area}\n`,
    ...rules.map((rule) => pageAsMarkdown(rulePage(rule), 3)),
  ]);
  return [
    `# Findings\n\n${NOTICE}\n`,
    ...['gates', 'verdicts'].map((name) => pageAsMarkdown(concepts[name].page(NO_CODEPOINTS), 2)),
    ...groups,
  ].join('\n');
}

/** The committed files that are made from others, by path. */
export function generatedFiles(): Map<string, Buffer> {
  const samples = readdirSync('samples').filter((name) => name.endsWith('.yaml'));
  return new Map([
    ['schema/srdissect.schema.json', Buffer.from(`${JSON.stringify(jsonSchema(), undefined, 2)}\n`)],
    ['docs/reference/layouts.md', Buffer.from(layoutReference())],
    ['docs/reference/findings.md', Buffer.from(findingReference())],
    ['docs/reference/conformance.md', Buffer.from(conformancePage())],
    ...samples.map((name): [string, Buffer] => [
      `samples/${name.replace(/yaml$/, 'pcap')}`,
      craft(readFileSync(`samples/${name}`, 'utf8'), 'pcap', NO_CODEPOINTS).bytes,
    ]),
  ]);
}
