import { createTransform } from '../jscodeshift';

export = createTransform('setter-to-constructor');
