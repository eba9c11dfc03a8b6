import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { renderReport } from '../../../cli/report';
import type { RunResult } from '../../../cli/results';
import { launchChromium } from './chromium';
import { AWKWARD_TEXT, AWKWARD_TEXT_SHOWN, check, largeMigration, migration, resultsHolding } from './results';

const folder = mkdtempSync(path.join(tmpdir(), 'di-migrate-report-'));
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(async () => {
  rmSync(folder, { recursive: true });
  await browser?.close();
});

/** Opens a report from disk, offline. The test fails if the page logs an error, opens a dialog or asks for a file. */
async function open(result: RunResult, options: BrowserContextOptions = {}): Promise<Page> {
  const file = path.join(folder, 'report.html');
  const url = pathToFileURL(file).href;
  writeFileSync(file, renderReport(result, 'html', { color: false }));
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, offline: true, ...options });
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => request.url() !== url && problems.push(request.url()));
  page.on('dialog', (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  page.setDefaultTimeout(10_000);
  await page.goto(url);
  expect(problems).toEqual([]);
  await page.locator('#graph svg .node, #graph .empty').first().waitFor();
  return page;
}

const rowNames = (page: Page): Promise<string[]> => page.locator('.opener').allTextContents();
const drawn = async (page: Page, mark = ''): Promise<string[]> =>
  (await page.locator(`svg .node${mark} text`).allTextContents()).sort();
const drawnClass = (page: Page, name: string): Locator => page.locator(`svg .node[aria-label^="${name}"]`);
const press = (page: Page, name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();

describe('the table', () => {
  it('follows the summary, the filters and the search', async () => {
    const page = await open(migration());
    await press(page, 'Part of a dependency cycle');
    expect(await rowNames(page)).toEqual(['OrderService.payments']);
    await press(page, '@shop/orders');
    expect(await rowNames(page)).toEqual(['OrderService.payments', 'OrderService.mailer']);
    await page.getByLabel('Filter by status').selectOption('converted');
    expect(await rowNames(page)).toEqual(['OrderService.mailer']);
    await press(page, 'Clear');
    await page.getByLabel('Search').fill('LOGGER catalog');
    expect(await rowNames(page)).toEqual(['Catalog.logger']);
    expect(await page.locator('.tally').textContent()).toBe('1 of 5 rows');
  });

  it("opens a change's diff at the member, and leads to its class", async () => {
    const page = await open(migration());
    await press(page, 'OrderService.mailer');
    expect(await page.locator('.marked code').textContent()).toBe('-  @Inject(Mailer)');
    expect(await page.locator('.added').last().textContent()).toContain('constructor(private readonly mailer');
    await press(page, 'Show in the graph');
    expect(await drawn(page, '.centre')).toEqual(['OrderService']);
  });

  it("shows a finding's code", async () => {
    const page = await open(check());
    await press(page, 'prefer-readonly');
    await press(page, 'order.service.ts');
    expect(await page.locator('.marked code').textContent()).toContain('private mailer: Mailer;');
  });
});

describe('the graph', () => {
  it('marks cycles, oversized classes and kept members', async () => {
    const page = await open(migration());
    expect(await drawn(page, '.in-cycle')).toEqual(['OrderService', 'PaymentService']);
    expect(await drawn(page, '.oversized')).toEqual(['CheckoutController']);
    expect(await drawn(page, '.has-kept')).toEqual(['Catalog', 'OrderService']);
    await press(page, 'In a cycle (2)');
    expect(await drawn(page)).toEqual(['OrderService', 'PaymentService']);
    expect(await page.locator('.edge.in-cycle').count()).toBe(2);
  });

  it("shows a class's neighbours on a click", async () => {
    const page = await open(migration());
    await drawnClass(page, 'Catalog').click();
    expect(await drawn(page)).toEqual(['Catalog', 'CheckoutController', 'Logger']);
    expect(await page.getByLabel('Used by').getByRole('button').allTextContents()).toEqual(['CheckoutController']);
    await press(page, "Show this file's rows");
    expect(await rowNames(page)).toEqual(['Catalog.logger']);
  });

  it('says so when there is nothing to draw', async () => {
    const page = await open(check({ files: [], graph: () => ({ classes: [], edges: [] }) }));
    expect(await page.locator('.empty').count()).toBe(2);
  });
});

it('works from the keyboard', async () => {
  const page = await open(migration());
  await page.keyboard.press('/');
  await page.keyboard.type('mailer');
  for (let stop = 0; stop < 5; stop++) await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await page.locator('.listing').count()).toBe(1);

  await drawnClass(page, 'Mailer').press('Enter');
  expect(await drawn(page)).toEqual(['CheckoutController', 'Mailer', 'OrderService']);
  await page.keyboard.press('Escape');
  expect(await drawn(page)).toHaveLength(6);

  const fitted = await drawnClass(page, 'Mailer').boundingBox();
  for (const key of ['+', 'ArrowLeft']) {
    await page.keyboard.press(key);
    expect(await drawnClass(page, 'Mailer').boundingBox()).not.toEqual(fitted);
    await page.keyboard.press('0');
    expect(await drawnClass(page, 'Mailer').boundingBox()).toEqual(fitted);
  }
});

it('follows the system into the dark, and can be switched', async () => {
  const page = await open(migration(), { colorScheme: 'dark' });
  const background = (): Promise<string> => page.evaluate('getComputedStyle(document.body).backgroundColor');
  expect(await background()).toBe('rgb(15, 19, 24)');
  await press(page, 'Light or dark');
  expect(await background()).toBe('rgb(246, 247, 249)');
});

it('fits a phone', async () => {
  const page = await open(migration(), { viewport: { width: 390, height: 800 } });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
});

it.each(resultsHolding(AWKWARD_TEXT))("shows the user's text as text in $command", async (result) => {
  const page = await open(result);
  for (const opener of await page.locator('.opener').all()) await opener.click();
  await page.locator('svg .node').click();
  expect(await page.locator('.panel h3').textContent()).toBe(AWKWARD_TEXT_SHOWN);
  expect(await page.locator('.listing').first().textContent()).toContain(AWKWARD_TEXT_SHOWN);
  expect(await page.locator('img').count()).toBe(0);
});

describe('a large project', () => {
  it('pages its rows and searches them all', async () => {
    const page = await open(largeMigration());
    expect(await rowNames(page)).toHaveLength(100);
    await page.locator('.more').click();
    expect(await rowNames(page)).toHaveLength(200);
    await page.getByLabel('Search').fill('599.member4');
    expect(await rowNames(page)).toEqual(['PreferenceContribution599.member4']);
  });

  it('draws every class, with names that do not overlap', async () => {
    const page = await open(largeMigration());
    expect(await page.locator('svg .node').count()).toBe(600);
    const boxes = await page
      .locator('.labels text')
      .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().toJSON() as DOMRect));
    const overlapping = boxes.filter((a) =>
      boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
    );
    expect(boxes.length).toBeGreaterThan(20);
    expect(overlapping).toEqual([]);
  });

  it("draws a readable number of a hub's neighbours, and lists the rest", async () => {
    const page = await open(largeMigration());
    await page.getByLabel('Find a class').fill('WindowRegistry190');
    await page.keyboard.press('Enter');
    expect((await drawn(page)).length).toBeLessThan(30);
    expect(await page.getByLabel('Used by').getByRole('button').count()).toBeGreaterThan(40);
  });
});
