import { packageNameOf } from '../config/packages';
import type { CallExpr, ClassFacts, FileFacts } from '../syntax/facts';
import type { Evaluator } from './evaluator';
import { globalName } from './symbols';
import { type Frame, type Value, literalOf } from './values';

/** What a dependency is asked for by. Two tokens are the same object at run time where their keys are equal. */
export interface Token {
  key: string;
  /** `external` is a name from a package that was not opened, or a `declare`d one: it may be anything. */
  kind: 'class' | 'string' | 'symbol' | 'object' | 'external';
  /** The class's name, the string, or the symbol's description. */
  label: string;
  class?: ClassFacts;
  /** The file that creates it. Strings and registered symbols have none. */
  file?: FileFacts;
  /** The outermost call that creates a symbol or object. */
  site?: CallExpr;
}

export function classKey(facts: ClassFacts): string {
  return facts.binding?.topLevel
    ? `${facts.file.path}#${facts.name}`
    : `${facts.file.path}#${facts.name}@${facts.start}`;
}

export function classToken(facts: ClassFacts): Token {
  return { key: classKey(facts), kind: 'class', label: facts.name, class: facts, file: facts.file };
}

export function stringToken(text: string): Token {
  return { key: `'${text}`, kind: 'string', label: text };
}

/** Tells apart the objects that one expression creates in different calls. */
export function siteKey(file: FileFacts, start: number, frame: Frame | undefined): string | undefined {
  let key = `${file.path}@${start}`;
  for (let each = frame; each; each = each.caller) {
    if (!each.call) return undefined;
    key += `<${each.call.file.path}@${each.call.start}`;
  }
  return key;
}

/** Undefined where the value is computed, or is one of several. */
export function tokenOf(values: Evaluator, value: Value | undefined): Token | undefined {
  switch (value?.kind) {
    case 'literal':
      return typeof value.value === 'string' || typeof value.value === 'number'
        ? stringToken(String(value.value))
        : undefined;
    case 'class':
      // A class declared in a function is a new one on every call.
      return value.facts.fn && value.frame ? undefined : classToken(value.facts);
    case 'external':
      return { key: `${packageNameOf(value.module)}:${value.path}`, kind: 'external', label: value.path };
    case 'declared':
      return {
        key: `${value.binding.file.path}#${value.path}`,
        kind: 'external',
        label: value.path,
        file: value.binding.file,
      };
    case 'result': {
      const { call, callee, frame } = value;
      const isRegistered = globalName(callee) === 'Symbol.for';
      if (call.kind !== 'new' && !isRegistered && globalName(callee) !== 'Symbol') return undefined;
      const description = literalOf(values.args(value)[0]);
      const label = String(description ?? call.holder?.name ?? call.name);
      if (isRegistered) return description === undefined ? undefined : { key: `@@${label}`, kind: 'symbol', label };
      const key = siteKey(call.file, call.start, frame);
      let site = call;
      for (let each = frame; each; each = each.caller) site = each.call ?? site;
      return key === undefined
        ? undefined
        : { key, kind: call.kind === 'new' ? 'object' : 'symbol', label, file: call.file, site };
    }
    default:
      return undefined;
  }
}
