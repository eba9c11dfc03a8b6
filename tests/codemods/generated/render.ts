// Writes a random program in one container's spelling.
import { familyOf } from '../../harness/containers';
import { handOver } from './hand-overs';
import { INHERITS, SPELLINGS } from './spellings';

const SERVICES = ['S0', 'S1', 'S2'];
const VALUES = ['v0', 'v1', 'v2'];

class Renderer {
  private readonly family;
  private readonly spelling;
  private readonly classes = [];

  /** Every name and key carries `id`, as many programs share a project. */
  constructor(
    private readonly program,
    private readonly container,
    private readonly id,
  ) {
    this.family = familyOf(container);
    this.spelling = SPELLINGS[this.family];
    program.classes.forEach((plan, index) => {
      const base =
        plan.base === undefined || index === 0 ? undefined : this.classes[index - 1 - (plan.base % Math.min(index, 2))];
      const isAbstract = plan.isAbstract && index < program.classes.length - 1;
      const name = `C${index}${id}`;
      this.classes.push({ ...plan, index, name, key: name.toLowerCase(), base, isAbstract });
    });
  }

  /** Nest and TypeDI allow cycles through members. Elsewhere a class depends on earlier ones only. */
  private dependency({ kind, target, hasDefault }, owner, isMember) {
    const { spelling, family, id, program } = this;
    const service = SERVICES[target % SERVICES.length] + id;
    const value = VALUES[target % VALUES.length] + id;
    const mayCycle = isMember && family !== 'inversify' && program.isOneFile;
    const others = this.classes.filter((each) => !each.isAbstract && (mayCycle || each.index < owner.index));
    const other = others[target % others.length];
    if (kind === 'class' && other) {
      const isForward = family === 'nest' && mayCycle;
      return { decorator: spelling.byClass(isForward ? `forwardRef(() => ${other.name})` : other.name), type: 'any' };
    }
    if (kind === 'typed' && !program.namesTokens && (!isMember || spelling.byType))
      return { decorator: isMember ? spelling.byType : '', type: service };
    if (kind === 'optional typed' && !program.namesTokens && spelling.byType) {
      const decorator = `${spelling.optional ?? ''} ${isMember ? spelling.byType : ''}`.trim();
      return { decorator, type: service, isOptional: true, fallback: isMember || !hasDefault ? '' : ' = null!' };
    }
    if (kind === 'service' || kind.endsWith('typed')) return { decorator: spelling.byClass(service), type: 'any' };
    if (!spelling.optional || kind === 'value' || kind === 'class')
      return { decorator: spelling.value(value), type: program.isLabelled ? 'Label' : 'any' };
    const decorator = `${spelling.optional} ${spelling.value(kind === 'absent' ? 'absent' : value)}`;
    return { decorator, type: 'any', isOptional: true, fallback: hasDefault ? ` = 'default of ${owner.name}'` : '' };
  }

  private membersOf(owner) {
    const named = new Map(owner.members.map((member) => [member.name, member]));
    return [...named.values()].map((member) => {
      const dependency = this.dependency(member.request, owner, true);
      const isField = member.form === 'field';
      // A name has one type throughout a hierarchy.
      const name = `${isField ? 'field' : 'setter'}${member.name}${dependency.type === 'any' ? '' : dependency.type}`;
      return { ...member, ...dependency, name };
    });
  }

  private memberText(owner, { form, name, decorator, type, isOptional, fallback }) {
    const store = `${name}Of${owner.name}`;
    if (form === 'field')
      return `${decorator} ${name}${fallback ? '' : isOptional ? '?' : '!'}: ${type}${fallback ?? ''};`;
    const value = form === 'setter' ? 'value' : `[value, this.${store}]`;
    return `private ${store}: any;\n  ${decorator} set ${name}(value: ${type}) { this.${store} = ${value}; }`;
  }

  private parametersOf(owner) {
    if (!owner) return [];
    const inherited = this.parametersOf(owner.base);
    if (!owner.constructs) return inherited;
    const { parameters, forwards } = owner.constructs;
    const own = parameters.map((request, index) => ({
      ...this.dependency(request, owner, false),
      name: `parameter${index}Of${owner.name}`,
      owner,
    }));
    return { first: [...inherited, ...own], last: [...own, ...inherited], fixed: own }[forwards];
  }

  private constructorText(owner, members) {
    const { constructs, base } = owner;
    const parameters = this.parametersOf(owner).map(({ decorator, name, type, fallback = '', owner: first }) =>
      `${decorator} ${first === owner ? 'public ' : ''}${name}: ${type}${fallback}`.trim(),
    );
    const passed = this.parametersOf(base).map(({ name }) =>
      constructs.forwards === 'fixed' ? "'fixed' as any" : name,
    );
    const body = [
      ...(base ? [`super(${passed.join(', ')});`] : []),
      ...(constructs.logs ? [`console.log('${owner.name} built');`] : []),
      ...members.flatMap(({ use, name, form }) =>
        use === 'assigned early' && form === 'field' ? [`this.${name} = 'early' as any;`] : [],
      ),
    ];
    return `constructor(${parameters.join(', ')}) {${body.map((line) => `\n    ${line}`).join('')}\n  }`;
  }

  private classText(owner) {
    const { name, base, isAbstract, isUnmarked, inherits, initializes, constructs } = owner;
    const members = this.membersOf(owner);
    const fields = members.filter(({ form }) => form === 'field');
    const initialized = `field${initializes}`;
    const lines = [
      ...members.map((member) => this.memberText(owner, member)),
      ...(initializes === undefined || members.some((each) => each.name === initialized)
        ? []
        : [`${initialized}: any = '${name}';`]),
      ...fields.flatMap((each) =>
        each.use === 'read early' ? [`saw_${each.name} = typeof (this as any).${each.name};`] : [],
      ),
      ...(constructs ? [this.constructorText(owner, members)] : []),
      ...fields.flatMap((each) =>
        each.use === 'assigned later' ? [`reset_${each.name}() { this.${each.name} = null!; }`] : [],
      ),
    ];
    const isModern = this.family === 'inversify' && !this.container.startsWith('inversify6');
    return [
      isUnmarked ? '' : this.spelling.marker,
      isModern && base ? INHERITS[inherits] : '',
      `export ${isAbstract ? 'abstract ' : ''}class ${name} ${base ? `extends ${base.name} ` : ''}{`,
      ...lines.map((line) => `  ${line}`),
      '}\n',
    ]
      .filter(Boolean)
      .join('\n');
  }

  private sitesText(kinds) {
    const sites = this.classes.filter(({ site, isAbstract }) => !isAbstract && kinds.includes(site));
    const statements = sites.map((owner) => {
      const { name, key, site, base } = owner;
      const args = this.parametersOf(owner).map((_, index) => `'argument ${index}' as any`);
      const fields = [owner, base]
        .flatMap((each) => (each ? this.membersOf(each) : []))
        .filter(({ form }) => form === 'field');
      const mocks =
        site === 'test with mocks' ? fields.map((each) => `${key}.${each.name} = 'mock ${each.name}' as any;\n`) : [];
      return `const ${key} = new ${name}(${args.join(', ')});\n${mocks.join('')}console.log(${key});\n`;
    });
    return statements.join('');
  }

  private handOversText() {
    // One argument too many shows where a new parameter would take it.
    const argumentsFor = (owner) =>
      [...this.parametersOf(owner), 0].map((_, index) => `'argument ${index}'`).join(', ');
    const passed = this.classes.filter(({ passedOn, isAbstract }) => passedOn && !isAbstract);
    return passed.map((each) => handOver(each.name, each.passedOn, argumentsFor(each))).join('');
  }

  files() {
    const { classes, spelling, id, program } = this;
    const services = SERVICES.map((name) => ({ name: name + id, isTransient: program.isTransient }));
    const concrete = classes.filter(({ isAbstract }) => !isAbstract);
    const homeOf = (each) => (each.index === undefined ? 'services' : program.isOneFile ? 'classes' : each.key);
    const noise = (name) => (program.isNoisy ? `constructor() { console.log('${name} built'); }` : '');
    const marker = (program.isTransient && spelling.transient) || spelling.marker;
    const texts = {
      services: services.map(({ name }) => `${marker}\nexport class ${name} { ${noise(name)} }\n`).join(''),
      'sites.spec': this.sitesText(['test', 'test with mocks']),
      sites: this.sitesText(['production']) + this.handOversText(),
    };
    for (const each of classes) texts[homeOf(each)] = (texts[homeOf(each)] ?? '') + this.classText(each);
    const written = Object.entries(texts).filter(([, text]) => text);
    const sites = written.flatMap(([file]) => (file.startsWith('sites') ? `import './${file}';\n` : []));
    const values = VALUES.map((key) => key + id);
    const lookups = concrete.map(({ name }) => `get(${name})`).reverse();
    const main = `${sites.join('')}export async function main() {
      ${spelling.start([...services, ...concrete], values)}
      return [${lookups.join(', ')}];
    }\n`;
    const sources = Object.fromEntries(
      [...written, ['main', main]].map(([file, text]) => {
        const needed = [...services, ...classes].filter(
          (each) => homeOf(each) !== file && new RegExp(`(?<![\\w'])${each.name}\\b`).test(text.replace(/'.*?'/g, '')),
        );
        const mayMention = program.importsTypes && classes.some((each) => homeOf(each) === file);
        const types = mayMention ? services.filter((each) => !needed.includes(each)) : [];
        const parts = [
          ...needed.map((each) => `import { ${each.name} } from './${homeOf(each)}';\n`),
          ...types.map(({ name }) => `import type { ${name} } from './services';\n`),
          text.includes(': Label') ? "import type { Label } from './label';\n" : '',
          text,
          ...types.map(({ name }) => `export type All${name} = ${name}[];\n`),
        ];
        return [`${id}/${file}.ts`, parts.join('')];
      }),
    );
    return {
      ...sources,
      ...(program.isLabelled && { [`${id}/label.d.ts`]: 'export interface Label { length: number }\n' }),
    };
  }
}

/** The program's files, in a folder named `id`. */
export function render(program, container, id) {
  return new Renderer(program, container, id).files();
}
