import { createTransform } from '../jscodeshift';

export = createTransform('remove-unused-dependency');
