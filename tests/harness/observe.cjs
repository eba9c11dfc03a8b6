// Runs a compiled program's main(), and tells what it logged and returned. Also a script, for a process of its own.

/** An object graph as text. Objects are numbered, so that sharing shows. An undefined member counts as absent. */
function describe(value, numbers = new Map()) {
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? `'${value}'` : String(value);
  if (Array.isArray(value)) return `[${value.map((item) => describe(item, numbers)).join(', ')}]`;
  const name = value.constructor?.name;
  // TypeDI passes its container to constructors, and it holds every other program's objects too.
  if (name === 'ContainerInstance') return name;
  if (numbers.has(value)) return `${name}#${numbers.get(value)}`;
  numbers.set(value, numbers.size + 1);
  const label = `${name}#${numbers.size}`;
  const members = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => `${key}: ${describe(value[key], numbers)}`);
  return `${label} {${members.join(', ')}}`;
}

const PATIENCE = 5000;

async function observe(load) {
  const lines = [];
  const { log } = console;
  let timer;
  console.log = (...values) => void lines.push(describe(values));
  // A rejection that nothing handles ends a real program, so it is this program's failure and not the test runner's.
  const listeners = process.listeners('unhandledRejection');
  const stray = [];
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (error) => stray.push(error));
  try {
    const { main } = await load();
    // Nest can lose itself in a cycle and never settle.
    const stuck = new Promise((_, reject) => (timer = setTimeout(reject, PATIENCE, 'It never finished.')));
    lines.push(describe(await Promise.race([main(), stuck])));
    await new Promise(setImmediate);
    return stray.length > 0 ? { lines, error: String(stray[0]) } : { lines };
  } catch (error) {
    // A failed start goes on building other providers, whose logs must not reach the next program.
    await new Promise(setImmediate);
    return { lines, error: String(error) };
  } finally {
    console.log = log;
    clearTimeout(timer);
    process.removeAllListeners('unhandledRejection');
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
}

module.exports = { observe };

if (require.main === module) {
  const url = require('node:url').pathToFileURL(process.argv[2]);
  observe(() => import(url)).then((result) => process.stdout.write(JSON.stringify(result)));
}
