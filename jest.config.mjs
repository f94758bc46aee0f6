export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  testTimeout: 120_000,
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  // fuzzysort ships only as an ES module.
  transformIgnorePatterns: ['/node_modules/(?!fuzzysort/)'],
};
