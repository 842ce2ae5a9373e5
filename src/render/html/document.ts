import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const asset = (name: string): string => readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const KEYS = [
  ['Tab', 'next pane'],
  ['↑ ↓', 'move'],
  ['← →', 'fold, unfold'],
  ['*', 'unfold all'],
  ['j k', 'next, previous message'],
  ['n p', 'next, previous finding'],
  ['/', 'search'],
];

const POLICY_KEYS = [
  ['↑ ↓', 'move'],
  ['j k', 'next, previous policy'],
  ['n p', 'next, previous path'],
  ['← →', 'step through the segments'],
  ['Enter', 'show the bytes'],
  ['v', 'messages or policies'],
  ['/', 'search'],
];

const footer = (keys: string[][]): string =>
  `<footer>${keys.map(([key, action]) => `<span><kbd>${key}</kbd> ${action}</span>`).join('')}</footer>`;

const VIEW_BUTTONS = `<div id="views" role="group" aria-label="View"><button id="to-messages" type="button" aria-pressed="true">Messages</button><button id="to-policies" type="button" aria-pressed="false">Policies</button></div>
`;

const policiesView = (json: string): string => `<main id="policies-view">
<div id="policy-finder">
<input id="policy-search" type="search" placeholder="Search policies" aria-label="Search policies" spellcheck="false" autocomplete="off">
<output id="policy-count"></output>
<div id="policy-list" role="listbox" aria-label="Policies" tabindex="0"></div>
</div>
<article id="policy">
<div id="policy-title"></div>
<div id="paths" role="listbox" aria-label="Candidate paths" tabindex="0"></div>
<div id="segments" role="group" aria-label="Segments" tabindex="0"></div>
<figure id="figure"><div id="map-bar"></div><div id="map"></div><figcaption id="map-caption" aria-live="polite"></figcaption></figure>
</article>
${footer(POLICY_KEYS)}
</main>
<script id="policies-data" type="application/json">${json}</script>
`;

/** The markup around the data. Its policy lets the browser run this script and style, and fetch nothing. */
export function pageDocument(title: string, dataJson: string, recordsJson: string, policiesJson?: string): string {
  const bundle = policiesJson ? '#policies' : '#page';
  const [script, style] = [asset(`${bundle}-script`), asset(`${bundle}-style`)];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}">
<title>${escapeHtml(title)} · srdissect</title>
<style>${style}</style>
</head>
<body>
<header>
<h1>srdissect <span>${escapeHtml(title)}</span></h1>
${policiesJson ? VIEW_BUTTONS : ''}<input id="search" type="search" placeholder="Words, or color == 100" aria-label="Search messages" aria-describedby="reading" autocapitalize="off" spellcheck="false" autocomplete="off">
<output id="count"></output>
<label><input id="faults" type="checkbox"> Errors and warnings only</label>
<label><input id="framing" type="checkbox"> Types and lengths</label>
<button id="theme" type="button" title="Light or dark" aria-label="Light or dark">◐</button>
<output id="reading"></output>
<noscript>This page needs JavaScript.</noscript>
</header>
<section id="messages">
<div class="row head" aria-hidden="true"><span></span><span class="place">Frame</span><span class="time">Time (UTC)</span><span class="direction">From → to</span><span class="type">Type</span><span class="content">Content</span></div>
<div id="list" role="listbox" aria-label="Messages" tabindex="0"></div>
</section>
<div id="divider" title="Drag to resize"></div>
<div id="verdict"></div>
<div id="tree" role="tree" aria-label="Fields" tabindex="0"></div>
<div id="details">
<div id="bytes" role="group" aria-label="Bytes" tabindex="0"></div>
<aside id="explanation" aria-label="Explanation" aria-live="polite" tabindex="0"></aside>
</div>
${footer(policiesJson ? [...KEYS, ['v', 'policies']] : KEYS)}
${policiesJson ? policiesView(policiesJson) : ''}<script id="data" type="application/json">${dataJson}</script>
<script id="records" type="application/json">${recordsJson}</script>
<script>${script}</script>
</body>
</html>
`;
}
