// The view is kept after the `#` of the address, so that a reload, a link and Back all bring it back.

/** An empty string takes a key out of the address. */
export type Changes = Record<string, string>;

const watchers: (() => void)[] = [];

export function param(key: string): string {
  return new URLSearchParams(location.hash.slice(1)).get(key) ?? '';
}

/** Calls `show` now, and whenever one of these keys has changed. */
export function watch(keys: string[], show: () => void): void {
  let shown: string | undefined;
  const check = (): void => {
    const state = JSON.stringify(keys.map(param));
    if (state === shown) return;
    shown = state;
    show();
  };
  watchers.push(check);
  check();
}

/** A step that `amends` the last one, such as one more typed letter, gets no entry of its own in the history. */
export function go(changes: Changes, { amends = false } = {}): void {
  const hash = hashWith(changes);
  if (hash !== (location.hash || '#')) history[amends ? 'replaceState' : 'pushState'](null, '', hash);
  showAddress();
}

/** Goes to another section of the page. */
export function jump(changes: Changes & { at: string }): void {
  go(changes);
  scrollToSection();
}

export function hashWith(changes: Changes): string {
  const params = new URLSearchParams(location.hash.slice(1));
  for (const [key, value] of Object.entries(changes)) {
    if (value === '') params.delete(key);
    else params.set(key, value);
  }
  return `#${params}`;
}

export function scrollToSection(): void {
  document.getElementById(param('at'))?.scrollIntoView();
}

export function showAddress(): void {
  for (const check of watchers) check();
}
