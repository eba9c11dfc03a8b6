// Random Nest applications: modules that are wired to fit their providers, and then perhaps one fault.
import { classBody } from './files';
import { plantOne, remove, times } from './random';

export const NEST_PACKAGES = {
  '@nestjs/common': 'Controller Global Inject Injectable Logger Module Optional forwardRef',
  '@nestjs/core': 'ModuleRef NestFactory Reflector',
  '@nestjs/config': 'ConfigModule ConfigService',
  '@nestjs/jwt': 'JwtModule JwtService',
};

const FROM_PACKAGES = [
  { name: 'ConfigService', local: 'ConfigModule', global: 'ConfigModule.forRoot({ isGlobal: true })' },
  { name: 'JwtService', local: "JwtModule.register({ secret: 's' })", global: 'JwtModule.register({ global: true })' },
  { name: 'Reflector' },
  { name: 'ModuleRef' },
];
const KINDS = ['class', 'class', 'class', 'class', 'controller', 'useValue', 'useClass', 'useFactory', 'useExisting'];

const isClass = ({ kind }) => kind === 'class' || kind === 'controller' || kind === 'useClass';
const isOwnToken = ({ kind }) => kind === 'class' || kind === 'package';
const add = (list, item) => list.includes(item) || list.push(item);

function importInto(module, imported) {
  if (!module.imports.some(({ to }) => to === imported)) module.imports.push({ to: imported });
}

/** Lets a module see a provider: as a global, through a module in between that exports its owner, or directly. */
function connect(random, modules, module, provider) {
  const { owner } = provider;
  if (owner === module) return;
  add(owner.exports, provider);
  if (owner.isGlobal) return;
  const between = modules.slice(module.index + 1, owner.index);
  const hub = random.chance(40) ? random.pick(between) : undefined;
  importInto(module, hub ?? owner);
  if (!hub) return;
  importInto(hub, owner);
  add(hub.exports, owner);
}

function usePackage(random, modules, module, hasPackages) {
  const { name, local, global } = random.pick(FROM_PACKAGES.filter((each) => hasPackages || !each.local));
  if (local && random.chance(40)) add(random.pick(modules).others, global);
  else if (local) add(module.others, local);
  return { kind: 'package', name };
}

/** A provider depends only on later ones, and a module imports only later ones, apart from one cycle with forwardRef. */
function application(random, hasPackages) {
  const modules = times(random.between(2, 5), (index) => ({
    index,
    name: `Module${index}`,
    isGlobal: index > 0 && random.chance(20),
    isDynamic: index > 0 && random.chance(25),
    isOneFile: random.chance(25),
    imports: [],
    others: [],
    exports: [],
  }));
  for (const module of modules)
    module.providers = times(random.between(1, 3), (index) => ({
      name: `Part${module.index}${'abc'[index]}`,
      kind: random.pick(KINDS),
      spelling: random.pick(['string', 'constant', 'symbol']),
      logs: random.chance(30),
      owner: module,
      needs: [],
    }));
  const providers = modules.flatMap((module) => module.providers);
  providers.forEach((provider, index) => {
    const later = providers.slice(index + 1).filter(({ kind }) => kind !== 'controller');
    if (provider.kind === 'useExisting' && later.length === 0) provider.kind = 'useValue';
    const count = { useValue: 0, useExisting: 1 }[provider.kind] ?? random.between(0, 2);
    for (const on of random.shuffled(later).slice(0, count)) {
      connect(random, modules, provider.owner, on);
      provider.needs.push({ on, isField: random.chance(20), isExplicit: random.chance(30) });
    }
    if (!isClass(provider) && provider.kind !== 'useFactory') return;
    if (random.chance(25))
      provider.needs.push({ on: usePackage(random, modules, provider.owner, hasPackages), isField: false });
    if (isClass(provider) && random.chance(10))
      provider.needs.push({ on: { name: 'Absent', spelling: 'string' }, isField: false, isOptional: true });
  });
  for (const module of modules.slice(1))
    if (!modules.some(({ imports }) => imports.some(({ to }) => to === module)))
      importInto(random.pick(modules.slice(0, module.index)), module);
  if (random.chance(35)) addCycle(random, providers);
  return { modules, providers };
}

function addCycle(random, providers) {
  const canJoin = ({ kind, owner }) => kind === 'class' && !owner.isDynamic && !owner.isOneFile;
  const edges = providers.filter(canJoin).flatMap((from) => from.needs.map((need) => ({ from, need })));
  const { from, need } = random.pick(edges.filter((edge) => canJoin(edge.need.on))) ?? {};
  if (!from) return;
  need.isForward = true;
  need.on.needs.push({ on: from, isForward: true, isField: false });
  if (from.owner === need.on.owner) return;
  add(from.owner.exports, from);
  importInto(need.on.owner, from.owner);
  for (const { imports, index } of new Set(providers.map(({ owner }) => owner)))
    for (const each of imports) each.isForward = index <= need.on.owner.index && !each.to.isDynamic;
}

function faultsOf({ modules, providers }) {
  const inModules = (key, test = () => true) =>
    modules.flatMap((module) => module[key].filter(test).map((item) => [module[key], item]));
  const drop = ([list, item]) => remove(list, item);
  const set = (key, value) => (item) => (item[key] = value);
  const classes = providers.filter(isClass);
  const points = classes.flatMap(({ needs }) => needs).filter(({ isOptional }) => !isOptional);
  const byType = (need) => isOwnToken(need.on) && !need.isExplicit && !need.isForward && !need.isField;
  const services = providers.filter(({ kind }) => kind === 'class');
  const apart = (module) => services.filter(({ owner }) => owner.index > module.index);
  const withStranger = modules.flatMap((module) => apart(module).map((service) => [module, service]));
  const forwards = [...points, ...modules.flatMap(({ imports }) => imports)].filter(({ isForward }) => isForward);
  return {
    'no export': [inModules('exports'), drop],
    'no import': [inModules('imports'), drop],
    'no provider': [inModules('providers'), drop],
    "no package's module": [inModules('others'), drop],
    'not global': [modules.filter(({ isGlobal }) => isGlobal), set('isGlobal', false)],
    'no forRoot': [inModules('imports', ({ to }) => to.isDynamic).map(([, each]) => each), set('isBare', true)],
    'no forwardRef': [forwards, set('isForward', false)],
    'no token': [points.filter(({ on, isField }) => !isOwnToken(on) && !isField), set('isBare', true)],
    'no marker': [services.filter(({ needs }) => needs.some(byType)), set('isUnmarked', true)],
    'a mistyped token': [points.filter(({ on }) => !isOwnToken(on) && on.spelling === 'string'), set('typo', 'x')],
    'a type-only import': [points.filter(byType), set('isTypeOnly', true)],
    'a service among imports': [withStranger, ([module, { name }]) => module.others.push(name)],
    "another module's service among exports": [withStranger, ([module, service]) => add(module.exports, service)],
  };
}

function tokenOf(provider, typo = '') {
  if (isOwnToken(provider) || provider.imports) return provider.name;
  return provider.spelling === 'string' ? `'token-${provider.name}${typo}'` : provider.name.toUpperCase();
}

function pointOf({ on, isField, isExplicit, isForward, isOptional, isBare, typo }, isLoose) {
  const token = isForward ? `forwardRef(() => ${on.name})` : tokenOf(on, typo);
  const isWritten = !isBare && (isForward || isExplicit || !isOwnToken(on));
  const inject = isWritten ? `@Inject(${token}) ` : isField ? '@Inject() ' : '';
  // Where a class cannot be read before it is defined, a cycle needs a type that is not recorded.
  const type = isOwnToken(on) && !(isForward && isLoose) ? on.name : 'object';
  return { isField, isOptional, type, decorators: (isOptional ? '@Optional() ' : '') + inject };
}

function declareProvider(provider, isLoose) {
  const { name, kind, owner, needs, spelling, logs, isUnmarked } = provider;
  const file = `m${owner.index}/${owner.isOneFile ? 'module' : name.toLowerCase()}`;
  const declarations = [];
  if (kind !== 'controller' && !isOwnToken(provider) && spelling !== 'string') {
    const value = spelling === 'symbol' ? `Symbol('${name}')` : `'token-${name}'`;
    declarations.push({ name: tokenOf(provider), file, code: `export const ${tokenOf(provider)} = ${value};` });
  }
  if (!isClass(provider)) return declarations;
  const marker = isUnmarked ? '' : kind === 'controller' ? '@Controller()\n' : '@Injectable()\n';
  const points = needs.map((need) => pointOf(need, isLoose));
  const log = logs ? `  private readonly log = new Logger(${name} as never);\n` : '';
  const code = `${marker}export class ${name} {\n${log}${classBody(points, 'onModuleInit')}}`;
  return [
    ...declarations,
    { name, file, code, typeOnly: needs.flatMap((each) => (each.isTypeOnly ? each.on.name : [])) },
  ];
}

function listed(provider) {
  const { name, kind, needs } = provider;
  const tokens = needs.map(({ on }) => tokenOf(on)).join(', ');
  const given = {
    useValue: '{}',
    useClass: name,
    useExisting: tokens,
    useFactory: `(${needs.map((_, index) => `d${index}`).join(', ')}) => [need(${needs.map((_, index) => `d${index}`).join(', ')})], inject: [${tokens}]`,
  }[kind];
  return given ? `{ provide: ${tokenOf(provider)}, ${kind}: ${given} }` : name;
}

function declareModule({ index, name, imports, others, providers, exports, isGlobal, isDynamic }) {
  const imported = imports.map(({ to, isForward, isBare }) =>
    isForward ? `forwardRef(() => ${to.name})` : to.isDynamic && !isBare ? `${to.name}.forRoot()` : to.name,
  );
  const isForward = (module) => imports.some(({ to, isForward }) => to === module && isForward);
  const lists = Object.entries({
    imports: [...imported, ...others],
    controllers: providers.filter(({ kind }) => kind === 'controller').map(listed),
    providers: providers.filter(({ kind }) => kind !== 'controller').map(listed),
    exports: exports.map((each) => (isForward(each) ? `forwardRef(() => ${each.name})` : tokenOf(each))),
  })
    .flatMap(([key, items]) => (items.length > 0 ? `${key}: [${items.join(', ')}]` : []))
    .join(', ');
  const code = isDynamic
    ? `@Module({})\nexport class ${name} {\n  static forRoot() { return { module: ${name}, global: ${isGlobal}, ${lists} }; }\n}`
    : `${isGlobal ? '@Global()\n' : ''}@Module({ ${lists} })\nexport class ${name} {}`;
  return { name, file: `m${index}/module`, code };
}

const MAIN = `export async function main() {
  await NestFactory.createApplicationContext(Module0, { logger: false, abortOnError: false });
}`;

export function nestProgram(random, { hasFault, hasPackages, isLoose }) {
  const program = application(random, hasPackages);
  const fault = hasFault ? plantOne(random, faultsOf(program)) : undefined;
  const declarations = [
    ...program.providers.toReversed().flatMap((provider) => declareProvider(provider, isLoose)),
    ...program.modules.map(declareModule),
    { name: 'main', file: 'main', code: MAIN },
  ];
  return { fault, declarations, packages: NEST_PACKAGES };
}
