import type { Note } from '../page-types';
import { button, type Child, html } from './dom';

/** A message, with what it has between backticks set as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? html('code', {}, part) : part));
}

export function noteView({ text, command }: Note): Child[] {
  return [...prose(text), command !== undefined && commandView(command)];
}

export function noteList(notes: Note[]): Child {
  return notes.length > 0 && html('ul', { class: 'notes' }, ...notes.map((note) => html('li', {}, ...noteView(note))));
}

function commandView(command: string): HTMLElement {
  const code = html('code', {}, command);
  const copy = async (): Promise<void> => {
    getSelection()?.selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(command);
      copier.textContent = 'Copied';
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      copier.textContent = 'Selected';
    }
  };
  const copier = button({}, () => void copy(), 'Copy');
  return html('div', { class: 'command' }, code, copier);
}
