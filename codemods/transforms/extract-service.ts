import { createTransform } from '../../cli/jscodeshift';

export = createTransform('extract-service');
