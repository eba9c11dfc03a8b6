export const CURRENCY = Symbol('CURRENCY');
