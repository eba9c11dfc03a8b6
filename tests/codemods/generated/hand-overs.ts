// The ways in which a program passes a class on as a value. Each takes an expression for the class and gives another.
const KIND = 'new (...args: any[]) => any';

export const HAND_OVERS = {
  variable: (kind, name) => [`const ${name}: any = ${kind};`, name],
  'hoisted variable': (kind, name) => [`if (Date.now()) { var ${name}: any = ${kind}; }`, name],
  function: (kind, name) => [`function ${name}(kind: ${KIND}) { return kind; }`, `${name}(${kind})`],
  closure: (kind, name) => [`const ${name} = (kind: any) => () => kind;`, `${name}(${kind})()`],
  'rest parameter': (kind, name) => [`const ${name} = (...kinds: any[]) => kinds[1];`, `${name}(0, ${kind})`],
  default: (kind, name) => [`function ${name}(kind: any = ${kind}) { return kind; }`, `${name}()`],
  callback: (kind, name) => [`const ${name} = (run: (kind: any) => any) => run(${kind});`, `${name}((kind) => kind)`],
  generator: (kind, name) => [`function* ${name}(): Generator<any> { yield ${kind}; }`, `[...${name}()][0]`],
  list: (kind, name) => [`const ${name}: any[] = []; ${name}.push(${kind});`, `${name}.map((kind) => kind)[0]`],
  'alias of a list': (kind, name) => [
    `const ${name}: any[] = []; const ${name}Too = { all: ${name} }; ${name}Too.all.push(${kind});`,
    `${name}[0]`,
  ],
  map: (kind, name) => [`const ${name} = new Map<string, any>(); ${name}.set('a', ${kind});`, `${name}.get('a')`],
  pattern: (kind, name) => [`const { a: [${name}] } = { a: [${kind} as any] };`, name],
  table: (kind, name) => [`const ${name}: any = {}; Object.assign(${name}, { a: ${kind} });`, `${name}['a']`],
  entries: (kind) => ['', `Object.entries({ a: ${kind} as any })[0][1]`],
  field: (kind, name) => [`class ${name} { constructor(readonly kind: any) {} }`, `new ${name}(${kind}).kind`],
  getter: (kind, name) => [`class ${name} { static get kind(): any { return ${kind}; } }`, `${name}.kind`],
  prototype: (kind) => ['', `((${kind}).prototype.constructor as any)`],
  exception: (kind, name) => [`let ${name}: any; try { throw ${kind}; } catch (kind) { ${name} = kind; }`, name],
};

/** Statements that pass a class on, and then build it with `args`, or only print its name. */
export function handOver(className, { steps, builds }, args) {
  const statements = [];
  let kind = className;
  steps.forEach((step, index) => {
    const [statement, next] = HAND_OVERS[step](kind, `way${index}Of${className}`);
    statements.push(statement);
    kind = next;
  });
  return [...statements, `console.log(${builds ? `new (${kind} as any)(${args})` : `(${kind}).name`});\n`].join('\n');
}
