import type { FileStore } from '../../files/file-store';
import { declarationOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';

/** Whether a `.d` file is a make dependency file or a DTrace script. */
export function isForeign(files: FileStore, path: string): boolean {
  const source = files.source(path);
  return source !== undefined && !declarationOf(source) && isForeignSource(source.text);
}

/** For a text with no module declaration. */
export function isForeignSource(text: string): boolean {
  const head = text.slice(0, 8192);
  if (/^#!.*\bdtrace\b/.test(head)) return true;
  const code = head.replace(/^#!.*|(?<!\S)\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '').trimStart();
  const firstWord = /^[a-z_]+(?=[\s:(])/.exec(code)?.[0];
  const startsWithKeyword = firstWord !== undefined && !isIdentifier(firstWord);
  if (startsWithKeyword || code.startsWith('/+')) return false;
  return isMakeRule(code.replace(/^(?:#(?: .*)?[\r\n]+)+/, '')) || DTRACE_START.test(code);
}

const DTRACE_START =
  /^(?:#\s*(?:pragma|include|define|if|ifn?def)\b|provider\s+\w+\s*\{|(?:BEGIN|END|(?:tick|profile)-\w+)\s*[{,/]|inline\s+\w+[\s*]+\w+\s*=|[\w$*.-]*:[\w$*.-]*:[\w$*.-]*[:\s])/;

/** A colon with file names around it. */
function isMakeRule(code: string): boolean {
  const [line] = code.replace(/\\\r?\n/g, ' ').split(/[\r\n]/, 1);
  const colon = line.search(/:(?:\s|$)/);
  if (colon <= 0 || /[;{}="]|^@|(?<!\$)\(/.test(line)) return false;
  return (
    /[./\\]/.test(line.slice(0, colon)) || /^:\s+\S+\.(?:[cdhmsS]|cc|[ch]pp|cxx|rs)(?:\s|$)/.test(line.slice(colon))
  );
}
