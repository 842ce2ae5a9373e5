import { effectOf } from '../router/registry.js';
import type { Rule } from '../wire/finding.js';
import { type Page, paragraph, table } from './page.js';

export function rulePage(rule: Rule): Page {
  return {
    title: rule.id,
    blocks: [
      paragraph(`${rule.title}. ${rule.explanation}`),
      table(
        ['', ''],
        [
          ['Severity', rule.severity],
          ['Effect', effectOf(rule) ?? 'none'],
          ['Fix', rule.advice],
          ['Source', rule.reference],
        ],
      ),
    ],
  };
}
