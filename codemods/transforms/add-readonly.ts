import { createTransform } from '../../cli/jscodeshift';

export = createTransform('add-readonly');
