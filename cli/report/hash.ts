export function sha256(text: string, encoding: 'hex' | 'base64'): string {
  // Not an import, so that text and JSON runs do not pay for loading it.
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest(encoding);
}
