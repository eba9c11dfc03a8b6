import { createTransform } from '../../cli/jscodeshift';

export = createTransform('setter-to-constructor');
