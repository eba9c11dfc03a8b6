import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { planMigration, runChecks } from '../../../cli/api';
import { renderReport } from '../../../cli/report';
import type { RunResult } from '../../../cli/results';
import { launchChromium } from './chromium';
import { OFFICE } from './office';
import {
  AWKWARD_TEXT,
  AWKWARD_TEXT_SHOWN,
  check,
  checkedFile,
  finding,
  largeMigration,
  migration,
  resultsHolding,
} from './results';

const folder = mkdtempSync(path.join(tmpdir(), 'di-migrate-report-'));
const office = path.join(folder, 'office');
const PHONE = { viewport: { width: 390, height: 800 } };
let browser: Browser;

beforeAll(async () => {
  for (const [file, text] of Object.entries(OFFICE)) {
    mkdirSync(path.dirname(path.join(office, file)), { recursive: true });
    writeFileSync(path.join(office, file), text);
  }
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
  page.on('request', (request) => request.url().split('#')[0] !== url && problems.push(request.url()));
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

const rowNames = (page: Page): Promise<string[]> => page.locator('#details .opener').allTextContents();
const drawn = async (page: Page, mark = ''): Promise<string[]> =>
  (await page.locator(`svg .node${mark} text`).allTextContents()).sort();
const drawnClass = (page: Page, name: string): Locator => page.locator(`svg .node[aria-label^="${name}"]`);
const press = (page: Page, name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
const openRow = (page: Page, name: string, section = '#details'): Promise<void> =>
  page.locator(section).getByRole('button', { name, exact: true }).first().click();
const search = (page: Page, query: string): Promise<void> => page.getByLabel('Search').fill(query);
const texts = (page: Page, selector: string): Promise<string[]> => page.locator(selector).allTextContents();

async function reload(page: Page): Promise<void> {
  await page.reload();
  await page.locator('#graph svg .node').first().waitFor();
}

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
    await openRow(page, 'OrderService');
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
  for (let stop = 0; stop < 8; stop++) await page.keyboard.press('Tab');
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

it.each([
  ['a migration', () => Promise.resolve(migration())],
  ['a check', () => runChecks({ cwd: office })],
])('fits %s on a phone, with every reason on screen', async (_, run) => {
  const page = await open(await run(), PHONE);
  for (const opener of await page.locator('.opener').all()) await opener.click();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
  const edges = await page
    .locator('td, th')
    .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().right));
  expect(Math.max(...edges)).toBeLessThan(390);
  expect((await page.locator('#details [data-title=What]').first().boundingBox())!.width).toBeGreaterThan(300);
});

it('leaves a typed / to the package list', async () => {
  const page = await open(largeMigration());
  await page.getByLabel('Filter by package').focus();
  await page.keyboard.type('@ide/menu');
  expect(await page.getByLabel('Filter by package').inputValue()).toBe('@ide/menu');
  expect(await page.getByLabel('Search').inputValue()).toBe('');
});

it('sets what a message has in backticks as code', async () => {
  const page = await open(
    check({ files: [checkedFile([finding('prefer-readonly', 4, { message: 'Mark `<b>` now.' })])] }),
  );
  expect(await texts(page, '[data-title=What]')).toEqual(['prefer-readonly Mark <b> now.']);
  expect(await texts(page, '[data-title=What] code:not(.group)')).toEqual(['<b>']);
});

it('says how many lines a summary card holds back, and clips none', async () => {
  const messages = Array.from({ length: 12 }, (_, index) => finding(`rule-${index}`, 3));
  const page = await open(check({ files: [checkedFile(messages)] }));
  await press(page, 'Show more (6 left)');
  const card = page.locator('[data-list=groups]');
  expect(await card.locator('.row').count()).toBe(12);
  expect(await card.evaluate((element) => element.scrollHeight - element.clientHeight)).toBe(0);
});

describe('the address', () => {
  it('brings back the filter, the order, the open row and the graph after a reload', async () => {
    const page = await open(migration());
    await drawnClass(page, 'Catalog').click();
    await press(page, '@shop/orders');
    await search(page, 'service');
    await openRow(page, 'Where');
    await openRow(page, 'OrderService.mailer');
    await reload(page);
    expect(await rowNames(page)).toEqual(['OrderService.mailer', 'OrderService.payments']);
    expect(await page.getByLabel('Search').inputValue()).toBe('service');
    expect(await page.getByLabel('Filter by package').inputValue()).toBe('@shop/orders');
    expect(await texts(page, '.marked code')).toEqual(['-  @Inject(Mailer)']);
    expect(await drawn(page, '.centre')).toEqual(['Catalog']);
  });

  it('lets Back undo one step at a time, with a typed word as one step', async () => {
    const page = await open(migration());
    await press(page, '@shop/orders');
    await page.keyboard.type('mailer');
    await drawnClass(page, 'Catalog').click();
    await page.goBack();
    await expect.poll(() => drawn(page)).toHaveLength(6);
    expect(await rowNames(page)).toEqual(['OrderService.mailer']);
    await page.goBack();
    await expect.poll(() => rowNames(page)).toHaveLength(2);
    await page.goBack();
    await expect.poll(() => rowNames(page)).toHaveLength(5);
    await page.goForward();
    await expect.poll(() => rowNames(page)).toHaveLength(2);
  });

  it('opens a shared link at its section, and survives one from another report', async () => {
    const page = await open(migration());
    const address = `${page.url()}#q=catalog&at=details&class=Gone&in=gone&scope=x&tangle=99&rows.sort=x&rows.open=x`;
    await page.goto('about:blank');
    await page.goto(address);
    expect(await rowNames(page)).toEqual(['Catalog.logger']);
    expect(await page.evaluate('scrollY')).toBeGreaterThan(500);
    await expect.poll(() => drawn(page)).toHaveLength(6);
  });
});

describe('a real migration', () => {
  it('finds a class whose constructor only follows its base', async () => {
    const page = await open(await planMigration({ cwd: path.resolve('examples/legacy-nest') }));
    await search(page, 'QuoteService');
    await openRow(page, 'QuoteService');
    expect(await texts(page, '.marked code')).toEqual(['-  constructor(private catalog: CatalogService) {']);
    await press(page, 'Show in the graph');
    expect(await page.getByLabel('Extends').getByRole('button').allTextContents()).toEqual(['Pricing']);
  });

  it('finds each changed class of a file, and each package', async () => {
    const page = await open(await planMigration({ cwd: office }));
    await search(page, 'NightDesk');
    expect(await rowNames(page)).toEqual(['NightDesk']);
    await search(page, '@office/front');
    expect(await rowNames(page)).toContain('Reception.mail');
    await press(page, '@office/empty');
    expect(await rowNames(page)).toEqual([]);
  });

  it("opens advice on its own class's change, and a kept member on its code", async () => {
    const page = await open(await planMigration({ cwd: office }));
    await press(page, 'Classes to split');
    await openRow(page, 'Reception');
    expect(await texts(page, '.marked code')).toEqual(['-  @inject(Mail) private mail!: Mail;']);
    await search(page, '');
    await page.getByLabel('Filter by reason').selectOption('read-before-injection');
    await openRow(page, 'Desk.clock');
    expect(await texts(page, '.marked code')).toEqual([
      '   @inject(Clock) protected clock!: Clock;',
      '   protected opened = this.clock?.now();',
    ]);
  });

  it('has the same counts in the graph as in the lists, base classes included', async () => {
    const page = await open(await planMigration({ cwd: office }));
    await page.getByLabel('Filter by status').selectOption('kept');
    const owners = [...new Set((await rowNames(page)).map((name) => name.split('.')[0]))].sort();
    expect(owners).toContain('Desk');
    expect(await drawn(page, '.has-kept')).toEqual(owners);
    expect(await drawn(page, '.oversized')).toEqual(await texts(page, '#splits .opener'));
    expect(await texts(page, '#tangles .cycle')).toEqual(['Billing → Orders → Billing']);
  });

  it('shows what was removed and pushed down', async () => {
    const page = await open(
      await planMigration({ cwd: office, transforms: ['remove-unused-dependency', 'push-down-dependency'] }),
    );
    await press(page, 'Unused dependencies');
    await openRow(page, 'Lobby.keys');
    expect(await texts(page, '.marked code')).toEqual(['-  @inject(Keys) private keys!: Keys;']);
    await press(page, 'Members that only subclasses read');
    expect(await rowNames(page)).toEqual(['Counter.printer']);
    expect(await texts(page, '[data-title=What]')).toEqual(['push-down Moves to PostCounter.']);
  });

  it('shows an extraction with its new file, or why there is none', async () => {
    const request = { cwd: office, transforms: ['extract-service' as const], only: ['Reception'], into: 'Letters' };
    const planned = await planMigration({ ...request, members: ['post'] });
    const page = await open(planned);
    await press(page, 'Extracted 1');
    await openRow(page, 'Reception');
    expect(await texts(page, 'figcaption')).toEqual(['front/desks.ts', planned.extraction!.createdFile]);
    const refused = await open({
      ...planned,
      files: [],
      extraction: { ...planned.extraction!, status: 'kept', message: 'No.' },
    });
    expect(await refused.locator('.notice').first().textContent()).toContain(
      'post cannot move from Reception to Letters. No.',
    );
  });
});

describe('a real check', () => {
  it("finds a finding by its class, and shows that class in the graph and not its file's other one", async () => {
    const page = await open(await runChecks({ cwd: office }));
    await press(page, 'no-field-injection');
    await search(page, 'Lobby');
    await openRow(page, 'Lobby');
    await press(page, 'Show in the graph');
    expect(await texts(page, '.panel h3, .panel .place')).toEqual(['Lobby', expect.stringMatching(/^front\/desks.ts/)]);
    await page.getByLabel('Find a class').fill('Lobby');
    await page.keyboard.press('Enter');
    expect(await texts(page, '.panel .entry small')).toEqual(
      ['back/services.ts', 'front/desks.ts'].map((file) => expect.stringContaining(file)).reverse(),
    );
  });

  it('shows a tangle with its cuts, their cycles and their commands', async () => {
    const result = await runChecks({ cwd: office });
    const [cut] = result.tangles![0].cuts;
    const page = await open(result);
    await openRow(page, 'Billing, Orders', '#tangles');
    expect(await texts(page, '.cuts .cycle')).toEqual([`${cut.consumer} → ${cut.dependency} → ${cut.consumer}`]);
    expect(await texts(page, '.cuts .command code')).toEqual([cut.extraction!.command]);
    await press(page, 'Show in the graph');
    expect(await drawn(page)).toEqual(['Billing', 'Orders']);
    await drawnClass(page, 'Orders').click();
    expect(await texts(page, '.panel .cycle')).toEqual(['Orders → Billing → Orders']);
  });
});

it('ranks the classes to split, sorts them, and copies a command as text', async () => {
  const oversized = (name: string, dependencies: number, loses: string[]) => {
    const proposals = [
      { class: name, members: ['run'], into: `${name}Part`, loses, command: `${name} ${AWKWARD_TEXT}` },
    ];
    const message = { ...finding('max-dependencies', 2), split: { class: name, dependencies, proposals } };
    return { ...checkedFile([message]), file: `src/${name}.ts` };
  };
  const files = [
    oversized('Mailer', 9, ['a', 'b', 'c']),
    oversized('Catalog', 5, ['a', 'b']),
    oversized('Logger', 12, ['a']),
  ];
  const page = await open(check({ files }), { permissions: ['clipboard-read', 'clipboard-write'] });
  const orders = [await texts(page, '#splits .opener')];
  for (const column of ['Could move', 'Could move', 'Class']) {
    await openRow(page, column, '#splits');
    orders.push(await texts(page, '#splits .opener'));
  }
  expect(orders.map(String)).toEqual([
    'Logger,Mailer,Catalog',
    'Mailer,Catalog,Logger',
    'Logger,Catalog,Mailer',
    'Catalog,Logger,Mailer',
  ]);
  await openRow(page, 'Mailer', '#splits');
  await press(page, 'Copy');
  await expect.poll(() => page.evaluate('navigator.clipboard.readText()')).toBe(`Mailer ${AWKWARD_TEXT_SHOWN}`);
});

it.each(resultsHolding(AWKWARD_TEXT))("shows the user's text as text in $command", async (result) => {
  const page = await open(result);
  for (const opener of await page.locator('.opener').all()) await opener.click();
  await page.locator('svg .node').click();
  expect(await page.locator('.panel h3').textContent()).toBe(AWKWARD_TEXT_SHOWN);
  expect(await page.locator('.listing').first().textContent()).toContain(AWKWARD_TEXT_SHOWN);
  await reload(page);
  expect(await page.locator('.panel h3').textContent()).toBe(AWKWARD_TEXT_SHOWN);
  expect(await page.locator('img').count()).toBe(0);
});

describe('a large project', () => {
  it('pages its rows and searches them all', async () => {
    const page = await open(largeMigration());
    expect(await rowNames(page)).toHaveLength(100);
    await page.locator('#details .more').click();
    expect(await rowNames(page)).toHaveLength(200);
    await page.getByLabel('Search').fill('599.member4');
    expect(await rowNames(page)).toEqual(['PreferenceContribution599.member4']);
  });

  it('opens on its packages, and goes down to a class and up again', async () => {
    const page = await open(largeMigration());
    expect(await drawn(page)).toHaveLength(10);
    await drawnClass(page, '@ide/menu, 60 classes').click();
    await reload(page);
    expect(await page.locator('svg .node').count()).toBe(60);
    await openRow(page, 'MenuRegistry100', '.panel');
    expect(await texts(page, '.trail button')).toEqual(['Everything', '@ide/menu']);
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    expect(await drawn(page)).toContain('@ide/tree (60)');
  });

  it("opens on one package's modules, and shows a module's links on demand", async () => {
    const { classes, edges } = largeMigration().graph();
    const listed = classes.map((each, index) => ({ ...each, module: `Module${Math.floor(index / 10)}` }));
    const page = await open({ ...largeMigration(), packages: [], graph: () => ({ classes: listed, edges }) });
    expect(await drawn(page)).toHaveLength(60);
    expect(await page.locator('.edge:visible').count()).toBe(0);
    await drawnClass(page, 'Module1,').hover();
    expect(await page.locator('.edge:visible').count()).toBeGreaterThan(5);
    await drawnClass(page, 'Module1,').click();
    expect(await drawn(page)).toContain('ShellRegistry10');
  });

  it('draws every class, with names that do not overlap', async () => {
    const page = await open(largeMigration());
    await press(page, 'Draw every class');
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
