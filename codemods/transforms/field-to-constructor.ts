import { createTransform } from '../jscodeshift';

export = createTransform('field-to-constructor');
