import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Client } from '../../client-stub/client';
import { writeTree } from './tree';

/** The built bin; `npm test` builds it first. */
export const BIN = path.resolve(__dirname, '../../dist/dmodls.js');

const clients = [];
afterEach(() => clients.splice(0).forEach((client) => client.process.kill()));

export function dmodls(args, cwd, env = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

/** A server over stdio with a cache folder of its own. It is ended after the test. */
export async function serve(root, { env = {}, ...options } = {}) {
  const client = await Client.start({
    command: [process.execPath, BIN, '--stdio'],
    folders: root ? [root] : [],
    env: { ...process.env, XDG_CACHE_HOME: writeTree({}), ...env },
    ...options,
  });
  clients.push(client);
  return client;
}
