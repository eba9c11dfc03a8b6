// A name is read before its file has loaded: it comes from that file in place of a barrel, or is read later.
import type { Read } from '../../wiring/analysis/loading/reads';
import { UndefinedTokens } from '../../wiring/analysis/loading/undefined-tokens';
import { Graph } from '../../wiring/graph/graph';
import type { InjectionPoint } from '../../wiring/model/classes';
import type { Binding, FileFacts } from '../../wiring/syntax/facts';
import { quote } from '../../wiring/syntax/source-text';
import { type Node, accessOn, isType, treeOf } from '../../wiring/syntax/tree';
import type { Draft } from '../print/draft';
import { Specifiers, mayImport } from '../print/specifiers';
import { deferInPlace, deferPoint } from '../print/forward-reference';
import type { Undefined } from './problem';

export function defineToken(draft: Draft, { fault }: Undefined): string | undefined {
  const { file, expr, route, container, point } = fault.read;
  const name = quote(file, route.name);
  const repair = draft.model.get(UndefinedTokens).repairFor(fault);
  switch (repair.kind) {
    case 'import':
      return importDirectly(draft, repair.binding, repair.source, repair.exported);
    case 'lazy': {
      const isDeferred = point ? deferPoint(draft, container, point) : deferInPlace(draft, container, file, expr);
      if (!isDeferred || (repair.hidesType && !hideType(draft, point!))) return undefined;
      if (!deferWayBack(draft, fault.read)) return undefined;
      return `Refer to ${name} as ${repair.wrapped}${point ? ` in ${point.owner.name}` : ''}`;
    }
    case 'hide-type':
      return hideType(draft, point!) ? `Give ${point!.name} the type Readonly<${name}>` : undefined;
    case 'move':
      // Where a declaration should go is the user's choice.
      return undefined;
  }
}

function importDirectly(draft: Draft, binding: Binding, source: FileFacts, exported: string): string | undefined {
  const { model } = draft;
  const { file } = binding;
  const { own, others } = model.get(Specifiers).to(file, source.path, true);
  const specifier = [...own, ...others].find((each) => mayImport(model.project, file, each, source));
  if (specifier === undefined) return undefined;
  draft.editorOf(file).imports.redirect(binding, specifier, exported);
  return `Import ${binding.name} from '${specifier}'`;
}

/**
 * Where two services inject each other, each gets a forward reference.
 * False for two transient ones, which Nest would go on building.
 */
function deferWayBack(draft: Draft, { point, route, container }: Read): boolean {
  const { model } = draft;
  const facts = route.declared.file.classes.find(({ name }) => name === route.declared.name);
  if (!point || !facts || !container.forwardCycles) return true;
  const other = model.classOf(facts);
  const waysBack = model
    .get(Graph)
    .injectionsOf(other)
    .filter(({ request }) => request.token?.class === point.owner.facts);
  for (const { point: back, request } of waysBack)
    if (back !== point && !request.forward) deferPoint(draft, container, back);
  return waysBack.length === 0 || [other, point.owner].some(({ marking }) => marking.scope !== 'transient');
}

/** `Readonly<Orders>` has only the public members, so it will not do where the object is handed on. */
function hideType(draft: Draft, { owner, type, name, parameter, member }: InjectionPoint): boolean {
  const tree = treeOf(owner.file);
  const uses = tree
    .find(owner.facts, 'Identifier')
    .filter((node) => node.name === name)
    .flatMap((node): Node[] => {
      if (isType(node.parent, 'MemberExpression') && node.parent.property === node) return [node.parent];
      const variable = tree.variableOf(node);
      return variable && tree.readsOf(variable).includes(node) ? [node] : [];
    });
  if (!type || (parameter ?? member).accessibility !== 'private' || !uses.every(isMemberRead)) return false;
  const editor = draft.editorOf(owner.file);
  editor.insert(type.start, 'Readonly<');
  editor.insert(type.end, '>');
  return true;
}

function isMemberRead(use: Node): boolean {
  const access = accessOn(use)?.node;
  const { parent } = access ?? {};
  return (
    access !== undefined &&
    !isType(parent, 'UpdateExpression') &&
    !(isType(parent, 'AssignmentExpression') && parent.left === access)
  );
}
