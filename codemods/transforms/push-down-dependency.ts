import { createTransform } from '../jscodeshift';

export = createTransform('push-down-dependency');
