import di from 'di-migrate';
import noRules from './no-rules.config.mjs';

export default [...noRules, di.configs.strict];
