import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Client } from '../../client-stub/client';

export const BIN = path.resolve('dist/dmodls.js');
export const SCRATCH = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dmodls-bench-')));
process.on('exit', () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

/** With an empty cache folder. Extra certificates would add about 60 ms to every start of Node. */
export function childEnvironment() {
  const env = { ...process.env, XDG_CACHE_HOME: fs.mkdtempSync(path.join(SCRATCH, 'cache-')) };
  delete env.NODE_EXTRA_CA_CERTS;
  return env;
}

export function startServer(folder, capabilities = {}, env = childEnvironment()) {
  return Client.start({
    command: [process.execPath, BIN, '--stdio'],
    folders: [folder],
    env,
    capabilities,
  });
}

export async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export async function samples(count, measure) {
  const values = [];
  for (let index = 0; index < count; index++) values.push(await measure(index));
  return values;
}

/** The median time of a Node process that does nothing. */
export async function bareStart(count = 15) {
  const env = childEnvironment();
  return median(await samples(count, () => timed(() => spawnSync(process.execPath, ['-e', '0'], { env }))));
}

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const median = (values) => quantile(values, 0.5);

/** In MiB. Only Linux tells the peak; elsewhere both are the present size. */
export function memoryOf({ process: { pid } }) {
  const status = process.platform === 'linux' ? fs.readFileSync(`/proc/${pid}/status`, 'utf8') : undefined;
  const kibibytes = (field) =>
    Number(
      status ? new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] : execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`]),
    );
  return { peak: kibibytes('VmHWM') / 1024, now: kibibytes('VmRSS') / 1024 };
}

/** Runs the command line, and gives its time, its peak memory in MiB, and its diagnostics. */
export function runCheck(folder, words = []) {
  const probe = path.join(SCRATCH, 'peak.js');
  fs.writeFileSync(probe, "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
  const env = childEnvironment();
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, ['-r', probe, BIN, 'check', '--format=json', ...words], {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { time: performance.now() - start, peak: Number(stderr) / 1024, diagnostics: JSON.parse(stdout).diagnostics };
}

export function report(what, value, unit, note = '') {
  process.stdout.write(`${what.padEnd(62)}${value.toFixed(value < 10 ? 1 : 0).padStart(7)} ${unit.padEnd(4)}${note}\n`);
}

/** `report` for a time, which it also gives in bare Node starts. */
export async function reportInStarts(what, time, note = '') {
  report(what, time, 'ms', `${(time / (await bareStart())).toFixed(1)} N${note && `, ${note}`}`);
}
