import type { Container } from '../../wiring/containers/description';
import { classOf } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { FileFacts } from '../../wiring/syntax/facts';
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
