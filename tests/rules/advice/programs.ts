// Parts that the examples share. Most programs print 'db' once a Shop has been given the stock service Db.
export const RUN = 'run() { return this.db.kind; }';
export const TAKES_DB = 'constructor(readonly db: Db) {}';

export const shop = (body, heritage = '') => `@Injectable() export class Shop ${heritage} { ${body} ${RUN} }`;

/** Starts a Nest module with these lists, and gives the value of `result`. */
export const nestApp = (lists, result = 'app.get(Shop).run()') => `
  @Module({ ${lists} }) class App {}
  export async function main() {
    const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
    try { return await ${result}; } finally { await app.close(); }
  }`;

export const inversifyApp = (bindings, result = 'container.get(Shop).run()') => `
  export function main() { const container = new Container(); ${bindings} return ${result}; }`;

export const ofRule = (rule, examples) => examples.map((example) => ({ rule, ...example }));
