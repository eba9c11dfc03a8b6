/** Why a member stays as it is. The codes are public: reports carry them and the docs have a section for each. */
export const KEPT_REASONS = {
  'not-selected': { title: 'Left out of this run', next: 'Run again without --only or --transform.' },
  'outside-paths': {
    title: 'The move would edit a file outside this run',
    next: 'Run di-migrate on a path that includes the named file.',
  },
  forwarding: {
    title: 'Too many subclasses would have to forward it',
    next: 'Nothing to do, or make the base class need less: see --transform push-down-dependency.',
  },
  'no-constructor-form': {
    title: 'The container has no constructor form for it',
    next: 'Nothing to do: a member is the right form here.',
  },
  toolchain: {
    title: 'A compiler in use would not keep the behaviour',
    next: 'Set the compiler up as named above, or correct the guess with the "compilers" setting, then run again.',
  },
  ineffective: {
    title: 'The injection does nothing today',
    next: 'Delete it, or inject it through the constructor by hand and test what that switches on.',
  },
  'optional-setter': { title: 'An optional setter', next: 'Nothing to do: this is what setters are for.' },
  cycle: { title: 'Part of a dependency cycle', next: 'Extract a third service or an event, then run again.' },
  'manual-construction': {
    title: 'Other code builds the class, or fixes its parameters',
    next: 'Change the named place so that only the container decides the arguments, then run again.',
  },
  escapes: {
    title: 'The class is passed to code that cannot be followed',
    next: "Install the project's dependencies, or state the type of what receives the class, then run again.",
  },
  'read-before-injection': {
    title: 'Read before it is injected',
    next: 'The read does not see the injected value today. Mend it or move it to a start-up hook, then run again.',
  },
  'assigned-during-construction': {
    title: 'Assigned while the object is built',
    next: 'Injection overwrites that assignment today. Remove one of the two, then run again.',
  },
  'construction-order': {
    title: 'The order of side effects would change',
    next: 'Move the side effects out of the constructor, then run again.',
  },
  redeclared: {
    title: 'Declared again in a related class',
    next: 'Leave one declaration, or inject it in the same way in both, then run again.',
  },
  inheritance: {
    title: 'A related class would be wired differently',
    next: 'Give the named class a constructor with a token on each parameter, then run again.',
  },
  mixin: { title: 'A mixin hides the constructor', next: 'Replace the mixin with a base class or a service.' },
  'unreadable-base': {
    title: "The base class's constructor cannot be read",
    next: "Install the project's dependencies, or give the class a constructor that calls super, then run again.",
  },
  'constructor-shape': {
    title: 'The constructor cannot take another parameter',
    next: 'Give it one plain list of parameters, with their classes declared above it, then run again.',
  },
  'unsupported-decorator': {
    title: 'A decorator on it does not work on a parameter',
    next: "Use the container's own decorator, or move the member by hand.",
  },
  'unsupported-member': {
    title: 'The member cannot be written as a parameter',
    next: 'Mend what is named above and run again, or move the member by hand.',
  },
  'absent-value': {
    title: 'A parameter would treat a missing value differently',
    next: 'Decide what a missing or null value should mean, and move the member by hand.',
  },
  'unreachable-name': {
    title: 'A subclass cannot import its token or type',
    next: 'Export the name from a module that the subclass can import, then run again.',
  },
  'import-cycle': {
    title: 'A new import would change how modules load',
    next: 'Move the token to a file of its own, then run again.',
  },
  'unreadable-file': {
    title: 'A file that cannot be read or edited uses the class',
    next: 'Mend the named file, or move its use of the class to a TypeScript source.',
  },
  'lookup-differs': {
    title: 'A parameter might receive another object than the lookup',
    next: 'Keep the lookup, or inject a factory.',
  },
  'runtime-key': { title: 'The key is chosen at run time', next: 'Nothing to do: this is what lookups are for.' },
  'verify-failed': {
    title: 'The move added a compiler error or failed your command',
    next: 'Move the member by hand and mend the error.',
  },
} as const satisfies Record<string, { title: string; next: string }>;

export type KeptReason = keyof typeof KEPT_REASONS;
