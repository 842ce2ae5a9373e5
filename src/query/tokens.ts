import { FilterError } from './filter-error.js';

export interface Token {
  kind: 'symbol' | 'word' | 'string' | 'end';
  /** For a string, its content. */
  text: string;
  column: number;
}

const TOKEN =
  /\s*(?:(?<symbol>===|!==|==|!=|~=|<=|>=|&&|\|\||\^\^|\.\.|[<>!(){},~])|(?<string>r?"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(?<word>(?:[\p{L}\p{N}_:/+-]|\.(?!\.))+))/uy;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', "'": "'", '\\': '\\' };
const MISTAKES: Record<string, string> = {
  '=': 'write == to compare',
  '&': 'write && or and',
  '|': 'write || or or',
  '"': 'this string has no closing quote',
  "'": 'this string has no closing quote',
};

/** An escape that means nothing in a string, such as \d, is kept for the regular expression that it is part of. */
function unquote(literal: string): string {
  if (literal.startsWith('r')) return literal.slice(2, -1);
  return literal
    .slice(1, -1)
    .replace(/\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|.)/g, (whole, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole),
    );
}

export function tokenize(expression: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ; at = TOKEN.lastIndex) {
    const column = expression.length - expression.slice(at).trimStart().length;
    if (column === expression.length) return [...tokens, { kind: 'end', text: '', column }];
    TOKEN.lastIndex = at;
    const { symbol, string, word } = TOKEN.exec(expression)?.groups ?? {};
    if (symbol) tokens.push({ kind: 'symbol', text: symbol, column });
    else if (string) tokens.push({ kind: 'string', text: unquote(string), column });
    else if (word) tokens.push({ kind: 'word', text: word, column });
    else throw new FilterError(MISTAKES[expression[column]] ?? `${expression[column]} has no meaning here`, column);
  }
}
