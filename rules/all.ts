import { maxDependencies } from './max-dependencies';
import type { Rule } from './rule';

export const RULES: readonly Rule[] = [maxDependencies];
