import { createTransform } from '../../cli/jscodeshift';

export = createTransform('lookup-to-constructor');
