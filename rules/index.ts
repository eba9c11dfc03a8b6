import { plugin } from './plugin';

// Node finds a CommonJS module's named exports by reading assignments like these.
module.exports.meta = plugin.meta;
module.exports.rules = plugin.rules;
module.exports.configs = plugin.configs;

export = plugin;
