// Random Inversify applications: bindings in modules and helpers, and then perhaps one fault.
import { classBody } from './files';
import { plantOne, remove, times } from './random';

const PACKAGES = {
  inversify:
    'Container ContainerModule LazyServiceIdentifier inject injectable multiInject named optional postConstruct tagged',
};
const KINDS = ['self', 'self', 'class', 'class', 'class', 'value', 'dynamic', 'alias', 'named', 'tagged', 'several'];

const isClass = ({ kind }) => kind === 'self' || kind === 'class';
const isPlain = ({ kind }) => !['named', 'tagged', 'several'].includes(kind);

function application(random) {
  const groups = times(random.between(1, 3), (index) => ({
    index,
    form: random.pick(['module', 'module', 'helper']),
    bindings: [],
  }));
  const parts = times(random.between(3, 7), (index) => ({
    name: `Part${index}`,
    kind: index === 0 ? 'class' : random.pick(KINDS),
    spelling: random.pick(['string', 'table', 'default', 'beside']),
    scope: random.pick(['', '.inSingletonScope()']),
    group: random.pick(groups),
    needs: [],
  }));
  parts.forEach((part, index) => {
    const later = parts.slice(index + 1).filter((each) => isClass(part) || isPlain(each));
    if (part.kind === 'alias' && later.length === 0) part.kind = 'value';
    const count = isClass(part) ? random.between(1, 3) : ({ dynamic: 1, alias: 1 }[part.kind] ?? 0);
    for (const on of random.shuffled(later).slice(0, count))
      part.needs.push({ on, isField: random.chance(25), isExplicit: random.chance(60), isLazy: random.chance(15) });
    if (isClass(part) && random.chance(10))
      part.needs.push({ on: { name: 'Absent', spelling: 'string' }, isField: false, isOptional: true });
    part.group.bindings.push(part);
  });
  return { groups, loaded: [...groups], parts, hasChild: random.chance(25) };
}

function faultsOf({ loaded, parts }) {
  const set = (key, value) => (item) => (item[key] = value);
  const classes = parts.filter(isClass);
  const points = classes.flatMap(({ needs }) => needs).filter(({ isOptional }) => !isOptional);
  const qualified = points.filter(({ on }) => on.kind === 'named' || on.kind === 'tagged');
  const needed = parts.filter((part) => points.some(({ on }) => on === part));
  const edges = classes.flatMap((from) => from.needs.filter(({ on }) => isClass(on)).map(({ on }) => [from, on]));
  const closeCycle =
    (isLazy) =>
    ([from, on]) =>
      on.needs.push({ on: from, isField: false, isExplicit: true, isLazy });
  return {
    'no binding': [parts, (part) => remove(part.group.bindings, part)],
    'a module that is not loaded': [
      loaded.filter(({ bindings }) => bindings.length > 0),
      (group) => remove(loaded, group),
    ],
    'a second binding': [needed.filter(isPlain), set('isTwice', true)],
    'no token': [
      points.filter(({ on, isField }) => on.kind !== 'self' && isPlain(on) && !isField),
      set('isBare', true),
    ],
    'no qualifier': [qualified, set('isUnqualified', true)],
    'a mistyped qualifier': [qualified, set('qualifier', 'primry')],
    'a mistyped token': [points.filter(({ on }) => on.kind !== 'self' && on.spelling === 'string'), set('typo', 'x')],
    'one of several': [points.filter(({ on }) => on.kind === 'several'), set('isSingle', true)],
    'a cycle': [edges, closeCycle(false)],
    'a lazy cycle': [edges, closeCycle(true)],
  };
}

function tokenOf({ name, kind, spelling }, typo = '') {
  if (kind === 'self') return name;
  const spellings = { string: `'token-${name}${typo}'`, table: `TYPES.to${name}`, default: `ids.to${name}` };
  return spellings[spelling] ?? name.toUpperCase();
}

function pointOf({ on, isField, isExplicit, isLazy, isOptional, isBare, isSingle, typo, ...rest }) {
  const { isUnqualified, qualifier = 'primary' } = rest;
  const isList = on.kind === 'several' && !isSingle;
  const token = isLazy && !isList ? `new LazyServiceIdentifier(() => ${tokenOf(on, typo)})` : tokenOf(on, typo);
  const isWritten = !isBare && (on.kind !== 'self' || isExplicit || isField || isLazy);
  const decorators = [
    isWritten && `@${isList ? 'multiInject' : 'inject'}(${token}) `,
    !isUnqualified && { named: `@named('${qualifier}') `, tagged: `@tagged('rank', '${qualifier}') ` }[on.kind],
    isOptional && '@optional() ',
  ];
  const type = on.kind === 'self' && !isLazy ? on.name : 'object';
  // An empty list is a fault only where something is bound.
  const hasItems = isList && !typo && on.isBound;
  return { isField, isOptional, hasItems, type, decorators: decorators.filter(Boolean).join('') };
}

function declarePart(part) {
  const { name, kind, spelling, group, needs } = part;
  const file = `g${group.index}/${name.toLowerCase()}`;
  const body = classBody(needs.map(pointOf), '@postConstruct() start');
  return [
    kind !== 'self' &&
      spelling === 'beside' && {
        name: tokenOf(part),
        file,
        code: `export const ${tokenOf(part)} = Symbol('${name}');`,
      },
    isClass(part) && { name, file, code: `@injectable()\nexport class ${name} {\n${body}}` },
  ].filter(Boolean);
}

function bindingsOf(part, isOld) {
  const { name, kind, scope, needs, isTwice } = part;
  const needed = needs.length > 0 && tokenOf(needs[0].on);
  const when = isOld ? 'whenTarget' : 'when';
  const forBoth = (constrain) => ['primary', 'spare'].map((each) => `toConstantValue('${each}')${constrain(each)}`);
  const targets = {
    self: [`toSelf()${scope}`],
    class: [`to(${name})${scope}`],
    value: ['toConstantValue({})'],
    dynamic: [`toDynamicValue((context) => [${needed ? `context${isOld ? '.container' : ''}.get(${needed})` : ''}])`],
    alias: [`toService(${needed})`],
    named: forBoth((each) => `.${when}Named('${each}')`),
    tagged: forBoth((each) => `.${when}Tagged('rank', '${each}')`),
    several: forBoth(() => ''),
  }[kind];
  return [...targets, ...(isTwice ? ['toConstantValue({})'] : [])].map((to) => `bind(${tokenOf(part)}).${to};`);
}

function declareGroup({ index, form, bindings }, isOld) {
  const name = `group${index}`;
  const lines = (receiver) =>
    bindings.flatMap((part) => bindingsOf(part, isOld).map((line) => `  ${receiver}${line}\n`)).join('');
  const code =
    form === 'helper'
      ? `export function ${name}(container: Container) {\n${lines('container.')}}`
      : `export const ${name} = new ContainerModule((${isOld ? 'bind' : '{ bind }'}) => {\n${lines('')}});`;
  return { name, file: `g${index}/bindings`, code };
}

/** Inversify builds on request, so the program asks for all that it binds, and for its first part in any case. */
function declareMain({ loaded, parts, hasChild }, isOld) {
  const asked = new Set([parts[0], ...loaded.flatMap(({ bindings }) => bindings)]);
  const child = isOld ? 'root.createChild()' : 'new Container({ parent: root })';
  const lines = [
    'const root = new Container();',
    ...loaded.map(({ index, form }) =>
      form === 'helper' ? `group${index}(root);` : `await root.load(group${index});`,
    ),
    ...(hasChild ? [`const child = ${child};`] : []),
    ...[...asked].filter(isPlain).map((part) => `${hasChild ? 'child' : 'root'}.get(${tokenOf(part)});`),
  ];
  return { name: 'main', file: 'main', code: `export async function main() {\n  ${lines.join('\n  ')}\n}` };
}

export function inversifyProgram(random, { hasFault, container }) {
  const isOld = container === 'inversify6';
  const program = application(random);
  const fault = hasFault ? plantOne(random, faultsOf(program)) : undefined;
  for (const part of program.loaded.flatMap(({ bindings }) => bindings)) part.isBound = true;
  const table = (make) => `{ ${program.parts.map(({ name }) => `to${name}: ${make}('${name}')`).join(', ')} }`;
  const declarations = [
    { name: 'TYPES', file: 'types', code: `export const TYPES = ${table('Symbol.for')};` },
    { name: 'ids', file: 'ids', isDefault: true, code: `export default ${table('Symbol')};` },
    ...program.parts.flatMap(declarePart),
    ...program.groups.map((group) => declareGroup(group, isOld)),
    declareMain(program, isOld),
  ];
  return { fault, declarations, packages: PACKAGES };
}
