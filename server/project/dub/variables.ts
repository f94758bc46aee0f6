/** Replaces `$NAME`, `${NAME}` and `$$`. A variable that is not known stays as written. */
export function expandVariables(text: string, valueOf: (name: string) => string | undefined): string {
  return text.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (written, bare?: string, braced?: string) => {
    const name = bare ?? braced;
    const value = name === undefined ? '$' : valueOf(name);
    return typeof value === 'string' ? value : written;
  });
}
