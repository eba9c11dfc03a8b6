const MAX_LENGTH = 5_000_000;

/** Says why the parser must not be given this text, if so. */
export function exceededLimit(text: string): string | undefined {
  return text.length > MAX_LENGTH ? `the file has more than ${MAX_LENGTH} characters` : undefined;
}
