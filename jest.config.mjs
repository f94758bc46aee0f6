import os from 'node:os';

export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  // By default jest leaves one core idle, which is half of a small machine.
  maxWorkers: Math.min(os.availableParallelism(), 8),
  testTimeout: 120_000,
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  // Reading a global is slow in jest's sandbox, and these are read in hot loops.
  sandboxInjectedGlobals: ['Array', 'Infinity', 'Map', 'Math', 'Number', 'Object', 'Set', 'String'],
  // fuzzysort ships only as an ES module.
  transformIgnorePatterns: ['/node_modules/(?!fuzzysort/)'],
};
