import { resolvePath } from '../files/paths';
import type { Build } from './build';

/** The local path that stands for a URL: the longest prefix in the `mirrors` setting decides. */
export function mirrorOf(build: Build, url: string): string | undefined {
  const covers = (prefix: string): boolean => `${url}/`.startsWith(prefix.replace(/\/?$/, '/'));
  const [prefix] = Object.keys(build.mirrors)
    .filter(covers)
    .sort((a, b) => b.length - a.length);
  return prefix === undefined ? undefined : resolvePath(build.mirrors[prefix], `./${url.slice(prefix.length)}`);
}

/** For a URL that has no mirror. */
export function noMirrorMessage(url: string): string {
  return `${url} is never downloaded. Map it to a local folder or archive in the setting "mirrors".`;
}
