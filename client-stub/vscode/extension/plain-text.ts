// Names and lines from a project must not be read as the editor's markup.

/**
 * For lists and the status bar, where `$(name)` is an icon. Ddoc is full of such macros. Before what can be no icon,
 * such as `$(A_B)`, a backslash would show.
 */
export function plainLabel(text: string): string {
  return text.replace(/\$\([a-z\d-]+(?:~[a-z]+)?\)/gi, '\\$&');
}

/** For notifications, where `[text](command:name)` is a link that runs a command, and nothing escapes it. */
export function plainMessage(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}
