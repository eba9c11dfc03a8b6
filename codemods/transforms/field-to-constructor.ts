import { createTransform } from '../../cli/jscodeshift';

export = createTransform('field-to-constructor');
