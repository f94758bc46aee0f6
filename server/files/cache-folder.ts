import os from 'node:os';
import nodePath from 'node:path';

/** The folder of that name in the user's cache, with `/`. It may not exist yet. */
export function cacheFolder(name: string): string {
  return nodePath.join(cacheHome(), 'dmodls', name).replaceAll(nodePath.sep, '/');
}

/** Never relative, since the working folder may be anyone's project. */
function cacheHome(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && nodePath.isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  const home = nodePath.isAbsolute(os.homedir()) ? os.homedir() : os.userInfo().homedir;
  return nodePath.join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}
