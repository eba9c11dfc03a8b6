/** A file that a compiler turns into JavaScript. */
export const isSource = (file) => /(?<!\.d)\.[cm]?tsx?$/.test(file) && !file.includes('node_modules/');
