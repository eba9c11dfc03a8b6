import { createTransform } from '../../cli/jscodeshift';

export = createTransform('push-down-dependency');
