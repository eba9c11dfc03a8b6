// Runs a compiled program's main(), and tells what it logged and returned. Also a script, for a process of its own.

/** An object graph as text. Objects are numbered, so that sharing shows. An undefined member counts as absent. */
function describe(value, numbers = new Map()) {
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? `'${value}'` : String(value);
  if (Array.isArray(value)) return `[${value.map((item) => describe(item, numbers)).join(', ')}]`;
  const name = value.constructor?.name;
  if (numbers.has(value)) return `${name}#${numbers.get(value)}`;
  numbers.set(value, numbers.size + 1);
  const label = `${name}#${numbers.size}`;
  const members = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort()
    .map((key) => `${key}: ${describe(value[key], numbers)}`);
  return `${label} {${members.join(', ')}}`;
}

async function observe(load) {
  const lines = [];
  const { log } = console;
  console.log = (...values) => lines.push(describe(values));
  try {
    const { main } = await load();
    lines.push(describe(await main()));
    return { lines };
  } catch (error) {
    return { lines, error: String(error) };
  } finally {
    console.log = log;
  }
}

module.exports = { describe, observe };

if (require.main === module) {
  const url = require('node:url').pathToFileURL(process.argv[2]);
  observe(() => import(url)).then((result) => process.stdout.write(JSON.stringify(result)));
}
