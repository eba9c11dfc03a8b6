import type { Model } from '../wiring/model/model';
import type { FileFacts } from '../wiring/syntax/facts';
import { constructorFaults } from './ineffective/constructors';
import { contextFaults } from './ineffective/context';
import { factoryFaults } from './ineffective/factories';
import { lostMembers, overruledMembers, unmarkedClasses } from './ineffective/inheritance';
import { type Fault, MESSAGES } from './ineffective/messages';
import { placementFaults } from './ineffective/placement';
import { at, defineRule } from './rule';
import { inProviderCallback, isProvided, isReturned } from './shared/factories';
import { Services, classMadeBy } from './shared/services';
import { unsetFields } from './shared/unset-fields';

export const noIneffectiveInjection = defineRule({
  name: 'no-ineffective-injection',
  description: 'Disallow injection that compiles and does nothing, or the wrong thing',
  type: 'problem',
  recommended: 'error',
  wiring: 'error',
  hasSuggestions: true,
  messages: MESSAGES,
  *check(model, file) {
    for (const wired of model.get(Services).classesIn(file)) {
      // What is a mistake in the oldest described version may have worked before it.
      if (model.containerOf(wired)?.standsIn?.isOlder) continue;
      yield* placementFaults(model, wired);
      yield* overruledMembers(model, wired);
      const inConstructor = constructorFaults(model, wired);
      const inMembers = lostMembers(model, wired);
      // One decorator mends both kinds of loss.
      yield* inMembers.length > 0
        ? inConstructor.filter(({ messageId }) => !messageId.startsWith('notInherited'))
        : inConstructor;
      yield* inMembers;
      if (inConstructor.length === 0) yield* unmarkedClasses(model, wired);
    }
    if (model.isTest(file)) return;
    yield* handedOver(model, file);
    yield* factoryFaults(model, file);
    yield* contextFaults(model, file);
  },
});

/** Objects that are made with `new` and handed to a container, which leaves their fields as they are. */
function* handedOver(model: Model, file: FileFacts): Iterable<Fault> {
  for (const call of file.calls) {
    if (call.kind !== 'new' || call.holder) continue;
    const made = model.symbols.isForeign(call.callee) ? undefined : classMadeBy(model, call);
    const container = made && model.containerOf(made);
    const [unset] = made && container?.skipsHandMadeObjects ? unsetFields(model, made) : [];
    if (unset && (isProvided(file, call) || (isReturned(call) && inProviderCallback(call.fn))))
      yield {
        ...at(call),
        messageId: 'handMade',
        data: { container: container!.label, name: made!.name, field: unset.name },
      };
  }
}
