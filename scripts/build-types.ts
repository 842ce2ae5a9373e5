import { writeFileSync } from 'node:fs';
import { declarations } from './declarations.js';

writeFileSync('dist/index.d.ts', declarations());
