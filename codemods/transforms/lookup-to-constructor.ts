import { createTransform } from '../jscodeshift';

export = createTransform('lookup-to-constructor');
