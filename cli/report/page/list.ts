// A table that sorts by any column, shows a page at a time, and whose rows can open.
import { go, param, watch } from './address';
import { button, type Child, html, number, setChildren } from './dom';
import { revealMarkedLines } from './listing';

export interface Column<Item> {
  title: string;
  /** What it sorts by. Numbers sort biggest first. */
  value: (item: Item) => string | number;
  /** Default: the value. `opener` makes the button that opens the row. */
  cell?: (item: Item, opener: (label: string) => HTMLElement) => Child[];
  /** The class of its cells. */
  kind?: 'amount' | 'name' | 'status';
}

interface ListOptions<Item> {
  /** Names its order and its open row in the address. */
  id: string;
  /** The section that it is in. */
  at: string;
  columns: Column<Item>[];
  pageSize: number;
  /** A last cell, with no heading. */
  bar?: (item: Item) => HTMLElement;
  opens?: { key: (item: Item) => string; details: (item: Item) => Child[] };
}

const MAX_PAGE_SIZE = 100;
/** So few rows are not worth a button. */
const SHORT_TAIL = 2;
const collator = new Intl.Collator('en', { numeric: true });

export class List<Item> {
  readonly element: HTMLElement;
  private readonly body = html('tbody');
  private readonly more = button({ class: 'more' }, () => this.appendPage()[0]?.querySelector('button')?.focus());
  private readonly headings: HTMLElement[];
  private readonly sortKey: string;
  private readonly openKey: string;
  private sorted: Item[] = [];
  private shown = 0;

  constructor(
    private readonly options: ListOptions<Item>,
    private items: Item[],
  ) {
    const { id, columns, bar } = options;
    this.sortKey = `${id}.sort`;
    this.openKey = `${id}.open`;
    this.headings = columns.map(({ title, kind = '' }) =>
      html(
        'th',
        { scope: 'col', class: kind },
        button({ class: 'sorter' }, () => this.sortBy(title), title),
      ),
    );
    const head = html('thead', {}, html('tr', {}, ...this.headings, bar && html('td', { class: 'bar' })));
    const table = html('table', { class: options.opens ? 'rows' : '' }, head, this.body);
    this.element = html('div', { class: 'card', 'data-list': id }, table, this.more);
    watch([this.sortKey], () => this.show(this.items));
  }

  show(items: Item[]): void {
    const { columns, opens } = this.options;
    const order = param(this.sortKey);
    const column = columns.find(({ title }) => order === title || order === `-${title}`);
    const direction = order.startsWith('-') ? -1 : 1;
    this.items = items;
    this.sorted = column ? items.toSorted((a, b) => direction * compare(column.value(a), column.value(b))) : items;
    for (const [index, heading] of this.headings.entries())
      heading.ariaSort = columns[index] !== column ? null : direction > 0 ? 'ascending' : 'descending';
    this.shown = 0;
    const empty = html('tr', {}, html('td', { colspan: columns.length, class: 'empty' }, 'Nothing to show.'));
    setChildren(this.body, [items.length === 0 && empty]);
    const wanted = param(this.openKey);
    const open = opens && wanted ? this.sorted.findIndex((item) => opens.key(item) === wanted) : -1;
    do this.appendPage(open);
    while (this.shown <= open);
  }

  /** A first press sorts, a second reverses, and a third brings back the report's own order. */
  private sortBy(title: string): void {
    const isAmount = this.options.columns.some((column) => column.title === title && column.kind === 'amount');
    const orders = isAmount ? [`-${title}`, title, ''] : [title, `-${title}`, ''];
    const next = orders[(orders.indexOf(param(this.sortKey)) + 1) % orders.length];
    go({ [this.sortKey]: next, [this.openKey]: '', at: this.options.at });
  }

  private appendPage(open = -1): HTMLElement[] {
    const { shown, sorted } = this;
    // A short list shows more at each step, so that a long tail takes few presses.
    const end = shown + Math.min(Math.max(this.options.pageSize, 3 * shown), MAX_PAGE_SIZE);
    const page = sorted.slice(shown, sorted.length - end > SHORT_TAIL ? end : undefined);
    const lines = page.map((item, index) => this.appendRow(item, shown + index === open));
    this.shown += lines.length;
    this.more.hidden = this.shown >= sorted.length;
    this.more.textContent = `Show more (${number(sorted.length - this.shown)} left)`;
    return lines;
  }

  private appendRow(item: Item, isOpen: boolean): HTMLElement {
    const { columns, bar, opens, at } = this.options;
    let details: HTMLElement | undefined;
    const toggle = (): void => {
      if (!opens) return;
      details ??= html('tr', { class: 'row-details' }, html('td', { colspan: columns.length }, ...opens.details(item)));
      const opening = details.parentNode === null;
      line.querySelector('.opener')?.setAttribute('aria-expanded', String(opening));
      if (opening) line.after(details);
      else details.remove();
      revealMarkedLines(details);
      if (opening !== (param(this.openKey) === opens.key(item)))
        go({ [this.openKey]: opening ? opens.key(item) : '', at }, { amends: true });
    };
    const opener = (label: string): HTMLElement =>
      button({ class: 'link opener', 'aria-expanded': 'false' }, toggle, label);
    const cells = columns.map(({ title, value, cell, kind = '' }) => {
      const content = cell?.(item, opener) ?? [value(item).toLocaleString('en')];
      return kind === 'name'
        ? html('th', { scope: 'row', class: kind }, ...content)
        : html('td', { class: kind, 'data-title': title }, ...content);
    });
    const line = html('tr', { class: 'row' }, ...cells, bar?.(item));
    this.body.append(line);
    if (isOpen) toggle();
    return line;
  }
}

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
}
