import { createTransform } from '../jscodeshift';

export = createTransform('add-readonly');
