import path from 'node:path';
import type { CheckResult, LintMessage, MigrationResult } from '../../../cli/results';
import type { KeptReason } from '../../../codemods/verdicts/reasons';
import type { MemberVerdict } from '../../../codemods/verdicts/results';
import type { GraphOverview } from '../../../wiring/graph/overview';

export const CWD = path.resolve('/shop');

/** Means something to HTML, Markdown, GitHub, SARIF viewers and terminals. */
export const AWKWARD_TEXT =
  '</script><img src=x onerror=alert(1)> <!-- a|b `c` **d** [e](f) @Inject #12 $& {0} &amp; \u001b[2J\u009b\u202e';
export const AWKWARD_TEXT_SHOWN = AWKWARD_TEXT.replace('\u001b[2J\u009b\u202e', '\\u001b[2J\\u009b\\u202e');

const ORDERS_FILE = 'orders/order.service.ts';
export const ORDERS_BEFORE = `@Injectable()
export class OrderService {
  @Inject(Mailer)
  private mailer: Mailer;

  @Inject(forwardRef(() => PaymentService))
  private payments: PaymentService;
}
`;
export const ORDERS_AFTER = `@Injectable()
export class OrderService {
  @Inject(forwardRef(() => PaymentService))
  private readonly payments: PaymentService;

  constructor(private readonly mailer: Mailer) {}
}
`;

function shopGraph(): GraphOverview {
  const dependencies: Record<string, string[]> = {
    CheckoutController: ['OrderService', 'PaymentService', 'Mailer', 'Catalog', 'Logger'],
    OrderService: ['Mailer', 'PaymentService'],
    PaymentService: ['OrderService'],
    Catalog: ['Logger'],
    Mailer: [],
    Logger: [],
  };
  const inCycle = (name: string): boolean => name === 'OrderService' || name === 'PaymentService';
  const members: Partial<Record<string, string>> = { PaymentService: 'payments', OrderService: 'orders' };
  return {
    classes: Object.entries(dependencies).map(([name, own]) => ({
      id: name,
      name,
      file: name === 'OrderService' ? ORDERS_FILE : `src/${name}.ts`,
      line: 2,
      dependencies: own.length,
      inCycle: inCycle(name),
    })),
    edges: Object.entries(dependencies).flatMap(([from, own]) =>
      own.map((to) => ({ from, to, member: members[to] ?? to.toLowerCase(), inCycle: inCycle(from) && inCycle(to) })),
    ),
  };
}

/** One class in each file, named after the file. */
function shopSource(file: string): ReturnType<CheckResult['source']> {
  const name = file === ORDERS_FILE ? 'OrderService' : path.basename(file, '.ts');
  if (name.endsWith('.test')) return { text: 'new OrderService();\n', classes: [] };
  const span = { id: name, name, line: 2, start: { line: 1, column: 1 }, end: { line: 8, column: 2 } };
  return { text: ORDERS_BEFORE.replace('OrderService', name), classes: [span] };
}

const SHOP = {
  cwd: CWD,
  packages: [
    { name: 'shop', folder: '.' },
    { name: '@shop/orders', folder: 'orders' },
  ],
  errors: [],
  notices: [],
  maxDependencies: 4,
  graph: shopGraph,
  source: shopSource,
};

export function verdict(name: string, file: string, line: number, rest: Partial<MemberVerdict> = {}): MemberVerdict {
  const [owner, member] = name.split('.');
  const status = rest.reason ? 'kept' : 'converted';
  return { id: name, classId: owner, class: owner, member, file, line, kind: 'field', status, ...rest };
}

/** A dry run over a shop with one cycle and one oversized class. */
export function migration(overrides: Partial<MigrationResult> = {}): MigrationResult {
  return {
    ...SHOP,
    command: 'migrate',
    written: false,
    members: [
      verdict('OrderService.mailer', ORDERS_FILE, 3),
      verdict('OrderService.payments', ORDERS_FILE, 6, {
        reason: 'cycle',
        message: 'OrderService -> PaymentService -> OrderService.',
        cause: { file: 'src/PaymentService.ts', line: 4 },
      }),
      verdict('Catalog.logger', 'src/Catalog.ts', 5, { kind: 'setter', reason: 'optional-setter' }),
    ],
    files: [
      { file: ORDERS_FILE, before: ORDERS_BEFORE, after: ORDERS_AFTER },
      { file: 'src/shop.test.ts', before: 'new OrderService();\n', after: 'new OrderService(mailer);\n' },
    ],
    madeReadonly: 1,
    bases: [],
    forwardingOnly: 0,
    advice: [
      {
        kind: 'split-class',
        class: 'CheckoutController',
        file: 'src/CheckoutController.ts',
        line: 2,
        message: 'Its constructor takes 5 dependencies.',
        groups: [{ dependencies: ['orders', 'payments'], methods: ['pay', 'refund'] }],
      },
    ],
    ...overrides,
  };
}

export function finding(rule: string, line: number, rest: Partial<LintMessage> = {}): LintMessage {
  const place = { line, column: 3, endLine: line, endColumn: 18 };
  return { ruleId: `di-migrate/${rule}`, severity: 2, message: `Breaks ${rule}.`, messageId: rule, ...place, ...rest };
}

export function checkedFile(messages: LintMessage[], text = ORDERS_BEFORE): CheckResult['files'][number] {
  return { file: ORDERS_FILE, text, messages, suppressedMessages: [] };
}

/** A check of the same shop. */
export function check(overrides: Partial<CheckResult> = {}): CheckResult {
  const messages = [
    finding('max-dependencies', 2, { severity: 1 }),
    finding('no-field-injection', 3),
    finding('prefer-readonly', 4, { fix: { range: [70, 70], text: 'readonly ' } }),
    finding('no-field-injection', 6),
  ];
  return {
    ...SHOP,
    command: 'check',
    files: [
      { ...checkedFile(messages), suppressedMessages: [finding('prefer-readonly', 7)] },
      { ...checkedFile([], 'export class Mailer {}\n'), file: 'src/Mailer.ts' },
    ],
    rules: (['no-field-injection', 'prefer-readonly', 'max-dependencies'] as const).map((name) => ({
      id: `di-migrate/${name}`,
      description: `What ${name} asks for`,
      url: `docs/rules/${name}.md`,
      severity: name === 'max-dependencies' ? 1 : 2,
    })),
    ...overrides,
  };
}

/** Both commands' results, with `text` wherever the user's code can reach a report. */
export function resultsHolding(text: string): [MigrationResult, CheckResult] {
  const file = `odd/${text}.ts`;
  const common = {
    packages: [...SHOP.packages, { name: text, folder: 'odd' }],
    errors: [{ file, message: text, line: 1, column: 2 }],
    notices: [text],
    source: () => ({ text, classes: [] }),
    graph: (): GraphOverview => ({
      classes: [{ id: 'A', name: text, file, line: 1, dependencies: 1, inCycle: true }],
      edges: [{ from: 'A', to: 'A', member: text, inCycle: true }],
    }),
  };
  const named = { class: text, member: text };
  const groups = [{ dependencies: [text], methods: [text] }];
  return [
    migration({
      ...common,
      members: [
        verdict('A.kept', file, 1, { ...named, reason: 'cycle', message: text, cause: { file, line: 2 } }),
        verdict('A.moved', file, 1, named),
        verdict('B.moved', ORDERS_FILE, 1),
      ],
      files: [{ file, before: `${text}\n`, after: `${text};\n` }],
      advice: [{ kind: 'split-class', class: text, file, line: 1, message: text, groups }],
    }),
    check({
      ...common,
      files: [{ ...checkedFile([finding('no-field-injection', 1, { message: text })], text), file }, ...check().files],
    }),
  ];
}

/** 600 classes, 1,500 edges and 3,000 members: a few hubs, clusters by package, and a cycle in every hundred. */
export function largeMigration(): MigrationResult {
  const areas = ['Shell', 'Menu', 'Tree', 'Window', 'Theme', 'Command', 'Dialog', 'Storage', 'Widget', 'Preference'];
  const reasons: KeptReason[] = ['manual-construction', 'not-selected', 'read-before-injection', 'mixin'];
  const classes = Array.from({ length: 600 }, (_, index) => {
    const area = areas[Math.floor(index / 60)];
    const name = `${area}${['Service', 'Registry', 'Contribution'][index % 3]}${index}`;
    const file = `packages/${area.toLowerCase()}/src/${name}.ts`;
    return { id: name, name, file, line: 2, dependencies: index % 12 === 11 ? 8 : 2, inCycle: index % 100 < 3 };
  });
  const edges = classes.flatMap(({ id, dependencies, inCycle }, index) =>
    Array.from({ length: dependencies }, (_, slot) => {
      const closesCycle = inCycle && slot === 0;
      const local = index - (index % 60) + ((index * 7 + slot * 13) % ((index % 60) + 1));
      const far = slot % 2 === 1 && index % 3 === 2 ? 10 + 60 * (slot % 4) : local;
      const target = closesCycle ? index - (index % 100) + (((index % 100) + 1) % 3) : far;
      return { from: id, to: classes[target].id, member: `member${slot}`, inCycle: closesCycle };
    }),
  );
  const members = classes.flatMap(({ name, file, inCycle }, index) =>
    Array.from({ length: 5 }, (_, slot) => {
      const blocked = index % 15 === 7 ? reasons[index % 4] : undefined;
      const reason = inCycle && slot === 0 ? 'cycle' : blocked;
      return verdict(`${name}.member${slot}`, file, 3 + slot, { reason, message: reason && `${name} is in the way.` });
    }),
  );
  return migration({
    packages: areas.map((area) => ({ name: `@ide/${area.toLowerCase()}`, folder: `packages/${area.toLowerCase()}` })),
    members,
    files: classes.map(({ file }) => ({ file, before: ORDERS_BEFORE, after: ORDERS_AFTER })),
    advice: [],
    graph: () => ({ classes, edges }),
  });
}
