import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';

const FOLDER = 'conformance';
const sentence = z.string().min(1);

const stated = { section: z.string(), level: z.enum(['MUST', 'SHOULD', 'rule']), requirement: sentence };
const requirement = z.union([
  z.strictObject({ ...stated, findings: z.array(z.string()).min(1), remark: sentence.optional() }),
  z.strictObject({ ...stated, applied: sentence }),
  z.strictObject({ ...stated, unseen: sentence }),
  z.strictObject({ ...stated, unchecked: sentence }),
]);
const specification = z.strictObject({
  /** As the rules cite it. */
  document: z.string(),
  title: z.string(),
  scope: sentence,
  requirements: z.array(requirement).min(1),
});

type Requirement = z.infer<typeof requirement>;
export type Specification = z.infer<typeof specification>;

/** RFCs by number, then the drafts. */
export function specifications(): Specification[] {
  const isDraft = (name: string): number => Number(name.startsWith('draft'));
  return readdirSync(FOLDER)
    .sort((a, b) => isDraft(a) - isDraft(b) || (a < b ? -1 : 1))
    .map((name) => {
      const result = specification.safeParse(parse(readFileSync(`${FOLDER}/${name}`, 'utf8')));
      if (!result.success) throw new Error(`${FOLDER}/${name}: ${z.prettifyError(result.error)}`);
      return result.data;
    });
}

const ANSWERS = {
  findings: ['Finding', 'A breach is reported under this id.'],
  applied: ['Applied', 'The decoder or the model of the router behaves so. There is nothing to report.'],
  unseen: ['Not visible', 'A capture cannot show it, for the reason given.'],
  unchecked: ['Not checked', 'A capture could show it, but srdissect does not look.'],
} as const;
const KINDS = Object.keys(ANSWERS) as (keyof typeof ANSWERS)[];

function answerTo(each: Requirement): string {
  if ('applied' in each) return `*Applied.* ${each.applied}`;
  if ('unseen' in each) return `*Not visible.* ${each.unseen}`;
  if ('unchecked' in each) return `**Not checked.** ${each.unchecked}`;
  const links = each.findings.map((id) => `[\`${id}\`](findings.md#${id})`).join(', ');
  return each.remark ? `${links}. ${each.remark}` : links;
}

function table(head: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => String(cell).replace(/[|<]/g, '\\$&')).join(' | ')} |\n`;
  return `${line(head)}|${'---|'.repeat(head.length)}\n${rows.map(line).join('')}`;
}

export function conformancePage(): string {
  const all = specifications();
  const overview = all.map(({ document, title, requirements }) => [
    `[${document}](#${document.toLowerCase().replaceAll(' ', '-')})`,
    title,
    ...KINDS.map((kind) => requirements.filter((each) => kind in each).length),
  ]);
  return [
    '# Conformance\n',
    `What the specifications ask of a receiver or a headend, and what srdissect does about each requirement. The wording is ours and the rows are model-labelled, so the cited section has the last word. MUST and SHOULD cover their negations too; "rule" marks a procedure that is stated without such a word. \`npm run generate\` writes this page from \`${FOLDER}/\`.\n`,
    table(
      ['Answer', 'Meaning'],
      Object.values(ANSWERS).map((cells) => [...cells]),
    ),
    table(['Document', 'Subject', ...KINDS.map((kind) => ANSWERS[kind][0])], overview),
    ...all.flatMap(({ document, title, scope, requirements }) => [
      `## ${document}\n\n${title}. ${scope}\n`,
      table(
        ['Section', 'Level', 'Requirement', 'In srdissect'],
        requirements.map((each) => [each.section, each.level, each.requirement, answerTo(each)]),
      ),
    ]),
  ].join('\n');
}
