// Writes the pictures in the docs from real output.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../test/support/browser.js';

const CAPTURE = 'samples/faults.pcap';
/** A type M segment whose S flag is wrongly clear. */
const FRAME = 12;
const FOLDER = 'docs/images';
const LARGEST_PICTURE = 250_000;

const srdissect = (...args: string[]): string =>
  execFileSync(process.execPath, ['bin/srdissect.js', ...args], { encoding: 'utf8', stdio: 'pipe' });

async function pagePicture(browser: Browser): Promise<Buffer> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 936 },
    colorScheme: 'light',
  });
  await page.setContent(srdissect(CAPTURE, '--html', '-'));
  await page.locator('#list .place').getByText(String(FRAME), { exact: true }).click();
  await page.locator('.field', { hasText: /^Type M/ }).click();
  return page.screenshot();
}

async function mapPicture(browser: Browser): Promise<Buffer> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 780 },
    deviceScaleFactor: 1.25,
    colorScheme: 'light',
  });
  await page.setContent(srdissect('samples/network.pcap', 'samples/labels.pcap', '--html', '-'));
  await page.getByRole('button', { name: 'Policies' }).click();
  await page.getByRole('option', { name: 'color 100' }).click();
  return page.screenshot();
}

function save(name: string, picture: Buffer): void {
  if (picture.length > LARGEST_PICTURE) throw new Error(`${name} has ${picture.length} bytes, over ${LARGEST_PICTURE}`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/${name}`, picture);
}

const browser = await launchChromium();
try {
  save('page.png', await pagePicture(browser));
  save('map.png', await mapPicture(browser));
} finally {
  await browser.close();
}
