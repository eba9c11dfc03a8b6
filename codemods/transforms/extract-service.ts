import { createTransform } from '../jscodeshift';

export = createTransform('extract-service');
