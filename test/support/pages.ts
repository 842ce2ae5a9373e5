import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from './browser.js';
import { saved } from './run.js';

/** Gives a file's tests a way to open pages. Whatever a test does, a page loads nothing but itself and never complains. */
export function pageOpener() {
  let browser: Browser;
  const pages: Page[] = [];
  const complaints: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    const seen = complaints.splice(0);
    for (const page of pages.splice(0)) await page.close();
    expect(seen).toEqual([]);
  });

  return async (html: string, options: BrowserContextOptions = {}, fragment = ''): Promise<Page> => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true, ...options });
    pages.push(page);
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('dialog', (dialog) => {
      complaints.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    const url = pathToFileURL(saved(html, 'page.html')).href;
    page.on('request', (request) => request.url().split('#')[0] === url || complaints.push(request.url()));
    await page.goto(url + fragment);
    return page;
  };
}
