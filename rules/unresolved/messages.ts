export const messages = {
  notProvided: 'Nothing provides {{token}}, so {{outcome}}. {{advice}}.',
  nearMiss: 'Nothing provides {{token}}, so {{outcome}}. Did you mean {{meant}}?',
  namesake:
    'Nothing provides {{token}}, so {{outcome}}. The one that is provided is another of the same name, from {{file}}.',
  notExported:
    '{{provider}} provides {{token}} but does not export it, so {{outcome}}. Add it to the exports of {{provider}}.',
  notImported: '{{module}} cannot see {{token}}, so {{outcome}}. Add {{provider}} to the imports of {{module}}.',
  notShared:
    '{{module}} cannot see {{token}}, so {{outcome}}. Add it to the exports of {{provider}}, and {{provider}} to the imports of {{module}}.',
  packageModule: '{{module}} cannot see {{token}}, so {{outcome}}. {{advice}}.',
  fileNotLoaded:
    '{{provider}} provides {{token}}, but nothing loads {{file}}, so {{outcome}}. Import that file for its side effects where the container is set up.',
  unlisted:
    'No module lists the provider of {{token}} in {{file}}, so {{outcome}}. Add it to the providers of {{module}}.',
  otherContainer: '{{token}} is registered only in another container, so {{outcome}}. {{advice}} to this one too.',
  unusedSetUp: '{{setUp}} registers {{token}}, but nothing uses it, so {{outcome}}. Load {{setUp}} into the container.',
  noMatch: 'No registration of {{token}} matches {{asked}}, so {{outcome}}. {{hint}}',
  fallsBack:
    'No registration of {{token}} is named or tagged {{name}}, so {{consumer}} silently gets the plain one. Did you mean {{meant}}?',
  notLoaded:
    '{{provider}} provides {{token}}, but {{root}} does not load it, so {{outcome}}. Add {{provider}} to the imports of {{root}}.',
  notCalled:
    '{{provider}} provides {{token}} only through {{method}}(), so {{outcome}}. Import {{provider}}.{{method}}(...) in its place.',
  oneArm:
    'Nothing provides {{token}} to {{module}} when `{{test}}` is {{truth}}, so {{outcome}}. Provide it in that case too.',
  notInTest:
    'The testing module lacks {{token}}, so {{outcome}}. Add { provide: {{token}}, useValue: ... } to its providers; overrideProvider() only replaces one that is there.',
  notInTestImport:
    '{{module}} cannot see {{token}} in this test, so {{outcome}}. Import a global module that exports it, or override the provider that needs it.',
  notInTestGlobal:
    '{{module}} cannot see {{token}} in this test, so {{outcome}}. Add {{provider}} to the imports of the testing module.',
  otherToken: '{{token}} is registered only as {{meant}}, so {{outcome}}. Ask for {{meant}}.',
  belowRoot:
    'Only {{owner}} provides {{token}}, and the root injector, which builds {{consumer}}, cannot see it, so {{container}} throws. List {{consumer}} in the same providers, or provide {{token}} in the root.',
  replace: 'Use {{meant}}.',
};

export type Id = keyof typeof messages;
