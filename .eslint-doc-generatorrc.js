const prettier = require('prettier');

/** @type {import('eslint-doc-generator').GenerateOptions} */
module.exports = {
  pathRuleList: 'docs/rules.md',
  ignoreConfig: ['legacy-recommended', 'legacy-strict', 'legacy-wiring'],
  configEmoji: [
    ['strict', '🔒'],
    ['wiring', '🔌'],
  ],
  ruleDocSectionInclude: ['When to turn it off'],
  postprocess: async (content, path) =>
    prettier.format(content, { ...(await prettier.resolveConfig(path)), parser: 'markdown' }),
};
