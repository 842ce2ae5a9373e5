import { test } from 'vitest';
import { EXAMPLES, expectAsShown } from '../support/docs.js';

test.each(EXAMPLES.filter(({ needsJq }) => needsJq))('$page: $command', expectAsShown);
