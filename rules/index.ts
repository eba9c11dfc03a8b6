// First, so that the project is being read while the rules load.
import './eslint/background/client';
import { plugin } from './plugin';

// Node finds a CommonJS module's named exports by reading assignments like these.
module.exports.meta = plugin.meta;
module.exports.rules = plugin.rules;
module.exports.configs = plugin.configs;

export = plugin;
