import { createTransform } from '../../cli/jscodeshift';

export = createTransform('remove-unused-dependency');
