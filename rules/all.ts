import { maxDependencies } from './max-dependencies';
import { noIneffectiveInjection } from './no-ineffective-injection';
import { noManualInstantiation } from './no-manual-instantiation';
import { noServiceLocator } from './no-service-locator';
import { noUseBeforeInjection } from './no-use-before-injection';
import { preferReadonly } from './prefer-readonly';
import { preferTokenConstant } from './prefer-token-constant';
import { requireOptionalFallback } from './require-optional-fallback';
import type { Rule } from './rule';

export const RULES: readonly Rule[] = [
  maxDependencies,
  noIneffectiveInjection,
  noManualInstantiation,
  noServiceLocator,
  noUseBeforeInjection,
  preferReadonly,
  preferTokenConstant,
  requireOptionalFallback,
];
