// Gives a random program its names, and points its indexes at things that the container can provide.
const CLASSES = ['Rates', 'Stock', 'Orders', 'Billing'];
const VERBS = ['total', 'tax', 'quote', 'reserve', 'settle'];

export const at = (list, index) => list[index % list.length];
export const offered = ({ methods }) => methods.filter(({ isPrivate }) => !isPrivate);

export function reaches(from, to, next, seen = new Set()) {
  return next(from).some((each) => each === to || (!seen.has(each) && reaches(each, to, next, seen.add(each))));
}

export function link(program, family) {
  const scopes = { nest: ['transient', 'request'], inversify: ['transient', 'request'], angular: [] };
  const services = program.services.map((service, index) => {
    const name = CLASSES[index];
    const isController = family === 'nest' && program.hasController && index === program.services.length - 1;
    const isScoped = program.hasScopes && !isController && (scopes[family] ?? ['transient']).includes(service.scope);
    return {
      ...service,
      name,
      id: name.toLowerCase(),
      isController,
      scope: isScoped ? service.scope : 'singleton',
      hasOtherToken: service.hasOtherToken && !isController && ['nest', 'inversify', 'tsyringe'].includes(family),
      methods: service.methods.map((method, order) => ({
        ...method,
        name: VERBS[order] + (program.sharesNames ? '' : name),
        isPrivate: method.isPrivate && order > 0,
      })),
    };
  });
  const providers = services.filter(({ isController }) => !isController);
  const allowsCycles = !program.hasNoCycles && family === 'nest';
  services.forEach((service, index) => {
    const dependencies = service.dependencies.flatMap(({ kind, form, target }) => {
      const choice = kind === 'any' && allowsCycles ? providers : providers.slice(0, index);
      const provider = kind === 'value' ? undefined : at(choice, target);
      if (kind !== 'value' && (!provider || provider === service)) return [];
      const wanted = form === 'usual' ? service.usualForm : form;
      // tsyringe fills no fields.
      return {
        provider,
        name: provider?.id ?? 'prefix',
        form: wanted === 'field' && family === 'tsyringe' ? 'parameter' : wanted,
      };
    });
    service.dependencies = [...new Map(dependencies.map((each) => [each.name, each])).values()];
  });
  const needs = ({ dependencies }) => dependencies.flatMap(({ provider }) => provider ?? []);
  for (const service of services) {
    for (const each of service.dependencies) each.isInCycle = each.provider && reaches(each.provider, service, needs);
    // Nest often never finishes a cycle of providers that are not singletons.
    if (reaches(service, service, needs))
      for (const each of services) if (reaches(service, each, needs)) each.scope = 'singleton';
  }
  const owner = at(services, program.extraction.service);
  const members = [...new Set(program.extraction.members.map((index) => at(owner.methods, index).name))];
  return { ...program, family, services, needs, request: { only: [owner.name], members } };
}
