// The spellings of the flags that end in `Switches`.
import type { Switches } from '../conditions/switches';

/** What the flag `name=value` says. Undefined if it is no such flag, or its value is not one that a compiler takes. */
export function switchesOfFlag(name: string, value: string | undefined): Switches | undefined {
  const plain = value === undefined ? PLAIN_FLAGS.get(name) : undefined;
  if (plain) return plain;
  if (/^-O(?:\d|[szg]|fast)?$/.test(name)) return { optimize: name !== '-O0' };
  if (/^-D[df]/.test(name)) return { ddoc: true };
  if (/^-dip\d+$/.test(name)) return { previews: [name.slice(1)] };

  // LDC's flags take `=false`, and GDC's are negated by `no-`.
  const [, prefix, stem] = /^-(enable-|disable-|fno-|f|)(.*)$/s.exec(name) ?? [];
  const isOn = /^(?:false|0)$/i.test(value ?? '') === (prefix === 'disable-' || prefix === 'fno-');
  const keys = BOOLEAN_FLAGS.get(stem);
  if (keys) return Object.fromEntries(keys.map((key) => [key, isOn]));
  return value === undefined || !/^[\w+.,=-]+$/.test(value) ? undefined : switchesOfValue(name, value);
}

function switchesOfValue(name: string, value: string): Switches | undefined {
  switch (name.replace(/^-f(preview|revert|checkaction|extern-std)$/, '-$1')) {
    case '-check':
      return switchesOfCheck(value);
    case '-boundscheck':
    case '-fbounds-check':
      return value === 'on' || value === 'safeonly' || value === 'off' ? { boundsCheck: value } : undefined;
    case '-float-abi':
    case '-mfloat-abi':
      return value === 'soft' || value === 'softfp' || value === 'hard' ? { floatAbi: value } : undefined;
    case '-relocation-model':
      return value === 'default' ? undefined : { relocation: value === 'pic' ? 'pic' : 'static' };
    case '-profile':
      return value === 'gc' ? { profileGC: true } : undefined;
    case '-cov':
      return { coverage: true };
    case '-fsanitize':
      return { sanitizers: value.split(',') };
    case '-os':
      return { system: value };
    case '-march':
      return { architecture: value };
    case '-mcpu':
      return { cpu: value };
    case '-mattr':
      return { cpuFeatures: value.split(',').map((feature) => (/^[+-]/.test(feature) ? feature : `+${feature}`)) };
    case '-preview':
      return { previews: value.split(',') };
    case '-revert':
      return { reverts: value.split(',') };
    case '-edition':
      return { edition: value };
    case '-extern-std':
      return { cppStandard: value };
    case '-checkaction':
      return { checkAction: value };
    default:
      return undefined;
  }
}

/** DMD's `-check=assert=off`, or `-check=off` for all. */
function switchesOfCheck(value: string): Switches | undefined {
  const [, check, state = 'on'] = /^(?:(assert|in|out|invariant|bounds)(?:=|$))?(on|off)?$/.exec(value) ?? [];
  if (check === undefined && value !== state) return undefined;
  const isOn = state === 'on';
  const byCheck: Record<string, Switches> = {
    assert: { asserts: isOn },
    in: { preconditions: isOn },
    out: { postconditions: isOn },
    invariant: { invariants: isOn },
    bounds: { boundsCheck: isOn ? 'on' : 'off' },
  };
  return check === undefined ? (Object.assign({}, ...Object.values(byCheck)) as Switches) : byCheck[check];
}

function spellings<Value>(rows: Record<string, Value>): Map<string, Value> {
  return new Map(Object.entries(rows).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

const PLAIN_FLAGS = spellings<Switches>({
  '-fno-druntime': { betterC: true },
  '-fdruntime': { betterC: false },
  '-noboundscheck -fno-bounds-check': { boundsCheck: 'off' },
  '-fbounds-check': { boundsCheck: 'on' },
  '-nothrow': { exceptions: false },
  '-cov -coverage -ftest-coverage': { coverage: true },
  '-D -fdoc': { ddoc: true },
  '-profile -fdmd-trace-functions': { profile: true },
  '-m32 -m32mscoff -m32omf': { model: '32' },
  '-m64': { model: '64' },
  '-mx32': { model: 'x32' },
  '-marm64': { architecture: 'aarch64' },
  '-fPIC -fpic': { relocation: 'pic' },
  '-fPIE -fpie': { relocation: 'pie' },
  '-fno-PIC -fno-pic -fno-PIE -fno-pie': { relocation: 'static' },
  '-d -Wno-deprecated': { deprecations: 'allow' },
  '-dw -Wdeprecated': { deprecations: 'warn' },
  '-de': { deprecations: 'error' },
  '-wi -Wall': { warnings: 'warn' },
  '-w -Werror': { warnings: 'error' },
});

/** By the name that is left without `-`, `-f`, `-fno-`, `-enable-` or `-disable-`. */
const BOOLEAN_FLAGS = spellings<readonly (keyof Switches)[]>({
  release: ['release'],
  betterC: ['betterC'],
  'assert asserts': ['asserts'],
  preconditions: ['preconditions'],
  postconditions: ['postconditions'],
  contracts: ['preconditions', 'postconditions'],
  invariants: ['invariants'],
  moduleinfo: ['moduleInfo'],
  exceptions: ['exceptions'],
  rtti: ['typeInfo'],
  'allinst all-instantiations': ['allInstances'],
  'ignore ignore-unknown-pragmas': ['ignoresUnknownPragmas'],
});
