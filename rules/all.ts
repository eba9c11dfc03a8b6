import { maxDependencies } from './max-dependencies';
import { noCaptiveDependency } from './no-captive-dependency';
import { noCircularDependency } from './no-circular-dependency';
import { noDuplicateProvider } from './no-duplicate-provider';
import { noFieldInjection } from './no-field-injection';
import { noHardWiredDependency } from './no-hard-wired-dependency';
import { noIneffectiveInjection } from './no-ineffective-injection';
import { noManualInstantiation } from './no-manual-instantiation';
import { noServiceLocator } from './no-service-locator';
import { noSetterInjection } from './no-setter-injection';
import { noUndefinedToken } from './no-undefined-token';
import { noUnresolvedDependency } from './no-unresolved-dependency';
import { noUnusedDependency } from './no-unused-dependency';
import { noUseBeforeInjection } from './no-use-before-injection';
import { preferAbstraction } from './prefer-abstraction';
import { preferReadonly } from './prefer-readonly';
import { preferTokenConstant } from './prefer-token-constant';
import { requireOptionalFallback } from './require-optional-fallback';
import { requireQualifier } from './require-qualifier';
import type { Rule } from './rule';
import { validModuleMetadata } from './valid-module-metadata';

export const RULES: readonly Rule[] = [
  maxDependencies,
  noCaptiveDependency,
  noCircularDependency,
  noDuplicateProvider,
  noFieldInjection,
  noHardWiredDependency,
  noIneffectiveInjection,
  noManualInstantiation,
  noServiceLocator,
  noSetterInjection,
  noUndefinedToken,
  noUnresolvedDependency,
  noUnusedDependency,
  noUseBeforeInjection,
  preferAbstraction,
  preferReadonly,
  preferTokenConstant,
  requireOptionalFallback,
  requireQualifier,
  validModuleMetadata,
];
