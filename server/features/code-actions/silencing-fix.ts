import { isDSource } from '../../files/paths';
import { lineEndingOf } from '../../text/lines';
import type { Workspace } from '../../workspace/workspace';
import type { Diagnostic } from '../diagnostics/diagnostics';
import { changeOf } from '../edits/edit';
import type { Action } from './action';

/** Adds `// dmodls: ignore CODE` above the line, or the code to such a comment that is there. */
export function silencingFix({ files }: Workspace, diagnostic: Diagnostic): Action | undefined {
  const { code, location } = diagnostic;
  const source =
    isDSource(location.path) && /^(?:module|import|name|member)-/.test(code) ? files.source(location.path) : undefined;
  if (!source) return undefined;
  const { path, lines } = source;
  const { line } = lines.positionAt(location.start);
  // A shebang and dub's recipe comment work only in first place.
  if (line === 0 && /^\ufeff?(?:#!|\/\+\s*dub\.)/.test(source.text)) return undefined;
  const above = line > 0 ? /^\s*\/[/*+]\s*dmodls:\s*ignore\b/.exec(lines.lineText(line - 1)) : null;
  const [mark = '', indentation = ''] = /^(\ufeff?)([ \t]*)/.exec(lines.lineText(line))?.slice(1) ?? [];
  const start = above ? lines.lineStart(line - 1) + above[0].length : lines.lineStart(line) + mark.length;
  const text = above ? ` ${code},` : `${indentation}// dmodls: ignore ${code}${lineEndingOf(source.text)}`;
  return {
    title: `Ignore ${code} on line ${line + 1}`,
    effect: changeOf([{ path, start, end: start, text }]),
    diagnostic,
  };
}
