import { migrates } from './harness';

const tsed = (title, main, verdicts) =>
  migrates(title, { on: 'tsed', type: 'module', files: { 'main.ts': main }, ...verdicts });

const orders = (options, start) => `
  @Injectable(${options})
  class Orders {
    @Inject('url') url!: string;
  }

  export async function main() {
    ${start}
    return inject(Orders).url;
  }`;
const [REGISTER, LOAD] = ["injectable('url').value('db://');", 'await injector().load();'];

tsed('moves a field whose token is registered ahead of the start', orders('', REGISTER + LOAD), {
  converts: 'Orders.url',
});

tsed('keeps a field whose token is registered after the start', orders('', LOAD + REGISTER), {
  keeps: { 'Orders.url': 'no-constructor-form' },
});

tsed('keeps a field where the provider lists the arguments', orders('{ deps: [Db] }', REGISTER + LOAD), {
  keeps: { 'Orders.url': 'manual-construction' },
});
