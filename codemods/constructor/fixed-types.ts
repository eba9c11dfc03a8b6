// The types that depend on a constructor's parameters, so that code would stop compiling if there were more.
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { ClassFacts, Expr, FileFacts, TypeFacts } from '../../wiring/syntax/facts';
import { ClassNames } from './class-names';

const MAX_TYPE_DEPTH = 4;
const APPLIED_TO_CLASS = /([\p{ID_Continue}$]+)(\s*<\s*typeof\s+)([\p{ID_Continue}$.]+)(?:\s*>\[(\d+)\])?/gu;
const TESTS_CLASS = /(\btypeof\s+)([\p{ID_Continue}$.]+)\s+extends\s+\(?\s*(?:\{\s*|abstract\s+)?(new\s*\([^)]*\))/gu;
const READS_PARAMETERS = /\bConstructorParameters\b|\bnew\s*\((?!\s*\.\.\.\w+\s*:\s*(any|never|unknown)\b)/;

export class FixedTypes {
  private readonly names: ClassNames;

  constructor(private readonly model: Model) {
    this.names = model.get(ClassNames);
  }

  /** Whether the type holds a constructor type that a class with more parameters would no longer fit. */
  fixesParameters(type: TypeFacts | undefined, facts: ClassFacts, depth = 0): boolean {
    if (!type || depth > MAX_TYPE_DEPTH) return false;
    const within = (part: TypeFacts | undefined): boolean => this.fixesParameters(part, facts, depth + 1);
    switch (type.kind) {
      case 'constructor':
        return !type.variadic || type.fixed > this.requiredCount(facts);
      case 'reference': {
        const target = this.model.symbols.of(type.name);
        return (
          type.args.some(within) ||
          (target.kind === 'binding' && target.binding.kind !== 'class' && within(target.binding.declaredType?.type))
        );
      }
      case 'query':
        return this.names.named(type.name) !== undefined;
      case 'array':
        return within(type.element);
      case 'object':
        return type.members.some((member) => within(member.type));
      case 'union':
        return type.parts.some(within) && !type.parts.some((part) => part.kind === 'constructor' && part.variadic);
      case 'intersection':
      case 'other':
        return type.parts.some(within);
      default:
        return false;
    }
  }

  /** The types in a file that are computed from a class's parameters. */
  derivedIn(file: FileFacts): [ClassFacts, Range][] {
    if (!file.text.includes('typeof')) return [];
    return [...this.appliedIn(file), ...this.testedIn(file)];
  }

  /** Each `ConstructorParameters<typeof Class>` and its like, unless it picks a parameter that stays in its place. */
  private appliedIn(file: FileFacts): [ClassFacts, Range][] {
    if (!/<\s*typeof\s/.test(file.text)) return [];
    return [...file.text.matchAll(APPLIED_TO_CLASS)].flatMap(
      ({ index, 1: generic, 2: opening, 3: path, 4: picked }) => {
        const isBuiltIn = generic === 'ConstructorParameters';
        if (!isBuiltIn && !this.readsParameters(file, generic)) return [];
        return this.classAt(file, index + generic.length + opening.length, path).filter(
          ([target]) => !(isBuiltIn && picked !== undefined && Number(picked) < this.requiredCount(target)),
        );
      },
    );
  }

  /** Each `typeof Class extends new () => infer T ? ...` and its like. */
  private testedIn(file: FileFacts): [ClassFacts, Range][] {
    return [...file.text.matchAll(TESTS_CLASS)].flatMap(({ index, 1: keyword, 2: path, 3: signature }) =>
      READS_PARAMETERS.test(signature) ? this.classAt(file, index + keyword.length, path) : [],
    );
  }

  /** The class that a dotted name at this offset stands for. None in a comment or string. */
  private classAt(file: FileFacts, offset: number, path: string): [ClassFacts, Range][] {
    const reference = file.references.find(({ start }) => start === offset);
    if (!reference) return [];
    const { start, end, name, binding } = reference;
    const root: Expr = { kind: 'name', start, end, name, binding };
    const members = path.split('.').slice(1);
    const target = this.names.named(
      members.reduce<Expr>((object, name) => ({ kind: 'member', start, end, object, name }), root),
    );
    return target ? [[target, reference]] : [];
  }

  private readsParameters(file: FileFacts, generic: string): boolean {
    const binding = file.bindings.get(generic);
    const target = binding && this.model.symbols.ofBinding(binding);
    if (target?.kind !== 'binding' || !target.binding.declaredType) return false;
    const { declaredType, file: home } = target.binding;
    const spells = (type: TypeFacts | undefined): boolean =>
      type !== undefined && READS_PARAMETERS.test(home.text.slice(type.start, type.end));
    const constraints = declaredType.parameters.map((parameter) => parameter.declaredType?.type);
    const aliased = (type: TypeFacts | undefined): boolean => {
      const alias = type?.kind === 'reference' ? rootBinding(type.name)?.declaredType : undefined;
      return spells(alias?.type);
    };
    return [declaredType.type, ...constraints].some((type) => spells(type) || aliased(type));
  }

  /** New parameters go after these. */
  private requiredCount(facts: ClassFacts): number {
    const wired = this.model.classOf(facts);
    const { parameters = [] } = [wired, ...this.model.hierarchy.ancestors(wired)].find((each) => each.parameters) ?? {};
    return parameters.filter(
      ({ parameter, request }) => !parameter!.isOptional && !parameter!.initializer && !request.unmanaged,
    ).length;
  }
}
