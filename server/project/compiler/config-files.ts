// The switches that a compiler takes from its configuration file.
import { withSlashes } from '../../files/paths';
import { splitWindowsWords } from '../command-words';

export interface DmdPlace {
  readonly configFolder: string;
  readonly env: NodeJS.ProcessEnv;
  readonly bits: 32 | 64;
}

/** The words of `DFLAGS` after a `dmd.conf` or `sc.ini` has set it. The variable of the environment is the start. */
export function dmdSwitches(text: string, { configFolder, env, bits }: DmdPlace): string[] {
  const variables = new Map<string, string>();
  const valueOf = (name: string): string | undefined => variables.get(name) ?? env[name];
  let applies = true;
  for (const line of text.split(/[\r\n]+/)) {
    const section = /^\s*\[\s*(\w*)/.exec(line)?.[1].toLowerCase();
    if (section !== undefined) applies = section === 'environment' || section === `environment${bits}`;
    const [, written, ifUnset, value] = /^\s*(\w+)\s*(\?)?=(.*)$/.exec(line) ?? [];
    const name = written?.toUpperCase();
    if (!applies || name === undefined || (ifUnset && valueOf(name) !== undefined)) continue;
    let room = MAX_EXPANSION;
    const expand = (_: string, used: string): string => {
      const earlier = used.toUpperCase() === '@P' ? '%@P%' : (valueOf(used.toUpperCase()) ?? '');
      return (room -= earlier.length) < 0 ? '' : earlier;
    };
    variables.set(name, value.trim().replace(/%([^%]*)%/g, expand));
  }
  // The folder goes in after the split, as it may hold spaces.
  return splitWindowsWords(valueOf('DFLAGS') ?? '').map((word) =>
    withSlashes(word).replaceAll('%@P%', () => configFolder),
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
