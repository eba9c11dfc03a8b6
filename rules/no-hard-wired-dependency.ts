import { rootBinding } from '../wiring/link/types';
import { Collaborators } from './hard-wired/collaborators';
import { Environment } from './hard-wired/environment';
import { couldBeInjected } from './hard-wired/injectable';
import { type Kept, keptIn } from './hard-wired/kept';
import { singletonBehind } from './hard-wired/singletons';
import { contains, sameRange } from '../wiring/source/text';
import type { CallExpr, ClassFacts, Expr } from '../wiring/syntax/facts';
import { noManualInstantiation } from './no-manual-instantiation';
import { type Finding, at, defineRule } from './rule';
import { inProviderCallback, isFactory } from './shared/factories';
import { Services } from './shared/services';

export const noHardWiredDependency = defineRule({
  name: 'no-hard-wired-dependency',
  description: 'Disallow a service that makes its own client, fetches a singleton or reads the environment',
  type: 'suggestion',
  recommended: 'off',
  messages: {
    made: '{{owner}} makes its own {{name}}, which talks to the world outside, so a test cannot replace it. Build it in a factory provider, and take it as a constructor parameter.',
    singleton:
      '{{owner}} fetches the one {{name}} itself, so its state is shared with every test. Return it from a factory provider, and take it as a constructor parameter.',
    environment:
      '{{owner}} reads `{{name}}` from the environment, which its constructor does not show. Inject the value, or a service that holds the settings.',
  },
  options: {
    defaults: { allow: [] as string[] },
    schema: {
      allow: {
        type: 'array',
        items: { type: 'string', minLength: 1 },
        description: 'The classes, packages, environment variables and services to leave alone.',
      },
    },
  },
  *check(model, file, { allow }) {
    if (model.isTest(file)) return;
    const isAllowed = (...names: (string | undefined)[]): boolean => names.some((name) => name && allow.includes(name));
    for (const facts of file.classes) {
      const owner = facts.name;
      if (isAllowed(owner) || isFactory(facts) || !model.get(Services).isService(model.classOf(facts))) continue;
      const kept = keptIn(facts);
      const made: Finding<'made'>[] = [];
      for (const each of kept) {
        const found = model.get(Collaborators).madeBy(each);
        if (!found || isAllowed(found.name, found.package) || !couldBeInjected(model, each, kept)) continue;
        if (![...noManualInstantiation.check(model, file, {})].some((other) => sameRange(other, each.value)))
          made.push({ ...at(each.value), messageId: 'made', data: { owner, name: found.name } });
      }
      yield* made;

      // One injection mends every use of a singleton or a variable, so only the first is reported.
      const seen = new Set<string>();
      const isFirst = (name: string): boolean => !seen.has(name) && Boolean(seen.add(name));
      for (const value of fetchesIn(facts, kept)) {
        const found = singletonBehind(model, value, facts);
        if (found && !isAllowed(found.name, found.package) && isFirst(found.name))
          yield { ...at(value), messageId: 'singleton', data: { owner, name: found.name } };
      }
      for (const read of isAllowed('process.env') ? [] : model.get(Environment).readsIn(facts)) {
        // `new Stripe(process.env.KEY)` moves into the factory as a whole.
        if (!isAllowed(read.name) && !made.some((each) => contains(each, read.start)) && isFirst(read.name))
          yield { ...at(read), messageId: 'environment', data: { owner, name: read.name } };
      }
    }
  },
});

/** What may give a singleton: a kept value, or any call that an instance makes with no arguments. */
function fetchesIn(facts: ClassFacts, kept: Kept[]): Expr[] {
  const calls = facts.file.calls.filter(
    ({ args, fn, callee }) =>
      args.length === 0 && fn?.member?.owner === facts && !fn.member.isStatic && rootBinding(callee)?.topLevel,
  );
  return [
    ...kept.map(({ value }) => value),
    ...calls.filter((call) => !isDefault(call) && !inProviderCallback(call.fn)),
  ].sort((a, b) => a.start - b.start);
}

/** `constructor(registry = Registry.getInstance())` */
function isDefault(call: CallExpr): boolean {
  return call.fn!.parameters.some((parameter) => contains(parameter, call.start));
}
