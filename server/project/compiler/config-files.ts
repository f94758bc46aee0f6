// The switches that a compiler takes from its configuration file.
import { splitWords } from '../command-words';

/** The `DFLAGS` of a `dmd.conf` or `sc.ini` that lies in `folder`, for a 64-bit target. */
export function dmdSwitches(text: string, folder: string): string[] {
  const variables = new Map<string, string>();
  let applies = false;
  for (const line of text.split(/[\r\n]+/)) {
    const section = /^\s*\[(\w*)\]/.exec(line)?.[1];
    if (section !== undefined) applies = /^environment(?:64)?$/i.test(section);
    const [, written, ifUnset, value] = /^\s*(\w+)\s*(\?)?=(.*)$/.exec(line) ?? [];
    const name = written?.toUpperCase();
    if (!applies || name === undefined || (ifUnset && variables.has(name))) continue;
    let room = MAX_EXPANSION;
    const expand = (_: string, used: string): string => {
      const earlier = used === '@P' ? '%@P%' : (variables.get(used.toUpperCase()) ?? '');
      return (room -= earlier.length) < 0 ? '' : earlier;
    };
    variables.set(name, value.replace(/%(@P|\w+)%/g, expand));
  }
  // The folder goes in after the split, as it may hold spaces.
  return splitWords(variables.get('DFLAGS') ?? '').map((word) =>
    word.replaceAll('\\', '/').replaceAll('%@P%', () => folder),
  );
}

export interface LdcPlace {
  readonly binaryFolder: string;
  readonly configFolder: string;
  readonly triple: string;
}

/** The `switches` and `post-switches` of an `ldc2.conf`, or of the files of such a folder in order. */
export function ldcSwitches(texts: readonly string[], place: LdcPlace): string[] {
  const lists = new Map<string, string[]>([
    ['switches', []],
    ['post-switches', []],
  ]);
  for (const text of texts) {
    const tokens = (text.match(LDC_TOKEN) ?? []).filter((token) => !/^(?:\/[/*]|#)/.test(token));
    let applies = false;
    let list: string[] | undefined;
    for (const [index, token] of tokens.entries()) {
      if (token === '{') {
        applies = sectionApplies(unquote(tokens[index - 2] ?? ''), place.triple);
      } else if (token === '[' && applies) {
        list = lists.get(tokens[index - 2]);
        if (list && tokens[index - 1] !== '~=') list.length = 0;
      } else if (token === ']') {
        list = undefined;
      } else if (list && token.startsWith('"')) {
        // Adjacent strings are one.
        list.push((tokens[index - 1].startsWith('"') ? (list.pop() ?? '') : '') + unquote(token));
      }
    }
  }
  return [...lists.values()]
    .flat()
    .map((word) =>
      word
        .replaceAll('%%ldcbinarypath%%', () => place.binaryFolder)
        .replaceAll('%%ldcconfigpath%%', () => place.configFolder),
    );
}

const MAX_EXPANSION = 65_536;
const LDC_TOKEN = /(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\r\n]){0,4096}"?|[\w-]+|~=|[=:{}[\],]/g;

function unquote(token: string): string {
  return token.replace(/^"|"$/g, '').replace(/\\(.)/g, '$1');
}

function sectionApplies(name: string, triple: string): boolean {
  try {
    return name === 'default' || new RegExp(name).test(triple);
  } catch {
    return false;
  }
}
