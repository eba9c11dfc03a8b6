import type { Container } from '../../wiring/containers/description';
import { classOf } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import { indentAt, usualLineBreak } from '../../wiring/source/lines';
import type { TextEdit } from '../../wiring/source/text';
import type { ClassFacts, FileFacts } from '../../wiring/syntax/facts';
import { isType, treeOf } from '../../wiring/syntax/tree';
import { type Code, isName } from './portable';

/** A call of one of the container's decorators, to be written in `file`. */
export function containerDecorator({ spelling }: Container, file: FileFacts, name: string, args: Code = []): Code {
  return ['@', { kind: 'export', file, specifier: spelling.module, name, isValue: true }, '(', ...args, ')'];
}

/** The decorator that asks for a token, which for a class each container spells in its own way. */
export function injectDecorator(container: Container, file: FileFacts, token: Code, isClass: boolean): Code {
  const around = isClass ? container.spelling.classArgument('\0').split('\0') : ['', ''];
  return containerDecorator(
    container,
    file,
    container.spelling.inject,
    around.length > 1 ? [around[0], ...token, around[1]] : [],
  );
}

/** Whether code reads `Class.member` where only that class may. */
export function usesPrivateStatic({ symbols }: Model, code: Code): boolean {
  return code.filter(isName).some(({ binding, member: name }) => {
    const members = binding && name ? classOf(symbols.ofBinding(binding))?.members : undefined;
    const member = members?.find((each) => each.isStatic && each.name === name);
    return member?.accessibility === 'private' || member?.name.startsWith('#');
  });
}

/** Puts a decorator on top of a class's others, so that it runs last. */
export function classDecoratorEdit(facts: ClassFacts, decorator: string): TextEdit {
  const { file } = facts;
  const { parent } = treeOf(file).at(facts.body).parent!;
  const isExported = isType(parent, 'ExportNamedDeclaration', 'ExportDefaultDeclaration');
  const statementStart = isExported ? Math.min(parent.start, facts.start) : facts.start;
  const start = facts.decorators.length > 0 ? facts.start : statementStart;
  // In `export @Other() class`, the decorators share the line.
  const gap = start > statementStart ? ' ' : usualLineBreak(file.text) + indentAt(file.text, start);
  return { start, end: start, text: decorator + gap };
}
