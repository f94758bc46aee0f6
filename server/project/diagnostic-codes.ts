/** Every diagnostic code, with one line on what it means. docs/diagnostics.md has a section for each. */
export const DIAGNOSTIC_CODES = {
  'module-name-mismatch': 'The declared module name is not the one that the path gives.',
  'module-declaration-missing': 'The file needs a module declaration.',
  'import-name-mismatch': 'The import loads a file that has another name.',
  'import-order-dependent': 'Another order of imports or source files has another outcome.',
  'import-unresolved': 'No file is found for the import.',
  'import-deprecated': 'The imported module is deprecated.',
  'module-duplicate': 'Two files have one module name.',
  'module-package-conflict': 'One name is both a plain module and a package.',
  'module-shadowed': 'Another file always wins over this one.',
  'module-constructor-cycle': 'Modules with static constructors import each other.',
  'archive-invalid': 'The archive cannot be read.',
  'archive-stale': 'The archive differs from the folder that it hides.',
  'syntax-error': 'The source is not valid D.',
  'file-unreadable': 'A file or folder cannot be read as source.',
  'project-invalid': 'A recipe or settings file is malformed.',
  'project-dependency-missing': 'A dependency is not on this machine.',
  'stdlib-missing': 'No standard library is found.',
  'name-undefined': 'The name is not declared, not imported or not visible here.',
  'member-undefined': 'What stands before the dot has no such member, or hides it.',
  'import-unused': 'No configuration needs the import, or one of its names.',
  compiler: 'The compiler reports an error, a warning or a deprecation.',
} as const;

export type DiagnosticCode = keyof typeof DIAGNOSTIC_CODES;
